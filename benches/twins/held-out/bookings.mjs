// Gives each meeting the smallest free room that suits it, urgent ones first, and moves it later if it may be moved.
import { add, groupBy, push, transform } from "../shared.mjs";

/** @typedef {{ id: string, site: string, seats: number, equipment: string[] }} Room */
/** @typedef {{ day: string, start: number, latest?: number, minutes: number }} When */
/** @typedef {When & { id: string, site: string, people: number, needs: string[], priority: number }} Meeting */
/** @typedef {{ room: string, start: number, end: number }} Slot */

/** @param {number} minutes */
const clock = (minutes) => [Math.floor(minutes / 60), minutes % 60].map((part) => `${part}`.padStart(2, "0")).join(":");

/**
 * @param {Map<string, Slot[]>} calendar
 * @param {Meeting} meeting
 * @param {Room[]} rooms
 */
function place(calendar, meeting, rooms) {
  for (let start = meeting.start; start <= (meeting.latest ?? meeting.start); start += 30) {
    const end = start + meeting.minutes;
    const room = rooms.find((room) =>
      (calendar.get(`${room.id} ${meeting.day}`) ?? []).every((slot) => slot.end <= start || slot.start >= end),
    );
    if (room) return { room: room.id, start, end };
  }
  return null;
}

transform((/** @type {{ rooms: Room[], meetings: Meeting[] }} */ data) => {
  const sites = groupBy(data.rooms.sort((a, b) => a.seats - b.seats), (room) => room.site);
  /** @type {Map<string, Slot[]>} */
  const calendar = new Map();
  /** @type {Record<string, number>} */
  const minutes = {};
  const notes = [];
  const refused = [];
  for (const meeting of data.meetings.sort((a, b) => a.priority - b.priority)) {
    const rooms = (sites.get(meeting.site) ?? []).filter(
      (room) => room.seats >= meeting.people && meeting.needs.every((need) => room.equipment.includes(need)),
    );
    const slot = place(calendar, meeting, rooms);
    if (!slot) {
      refused.push({ id: meeting.id, reason: rooms.length === 0 ? "no such room" : "all taken" });
      continue;
    }
    push(calendar, `${slot.room} ${meeting.day}`, slot);
    add(minutes, slot.room, meeting.minutes);
    if (slot.start !== meeting.start) notes.push(`${meeting.id} is moved to ${clock(slot.start)} in ${slot.room}`);
  }
  return { minutes, notes, refused };
});
