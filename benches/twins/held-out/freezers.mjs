// Decodes the messages of cold stores' sensors, smooths the readings, and lists each spell that was too warm.
import { groupBy, sum, transform } from "../shared.mjs";

/** @typedef {{ topic: string, at: number, payload: string }} Message */
/** @typedef {{ at: number, celsius: number, battery?: number }} Reading */
/** @typedef {{ from: number, to: number | null, peak: number }} Spell */

/** @type {(message: Message) => Reading | null} */
function decode({ at, payload }) {
  try {
    const { value, unit, battery } = JSON.parse(payload);
    return typeof value === "number" ? { at, celsius: unit === "F" ? (value - 32) / 1.8 : value, battery } : null;
  } catch {
    return null;
  }
}

/**
 * An alarm ends only a degree below its limit, so that it does not flicker.
 * @type {(readings: Reading[], limit: number) => Spell[]}
 */
function spells(readings, limit) {
  /** @type {Spell[]} */
  const found = [];
  readings.forEach(({ at }, place) => {
    const recent = readings.slice(Math.max(0, place - 4), place + 1);
    const level = sum(recent, (reading) => reading.celsius) / recent.length;
    const alarm = found.at(-1);
    if (!alarm || alarm.to !== null) {
      if (level > limit) found.push({ from: at, to: null, peak: level });
    } else if (level < limit - 1) {
      alarm.to = at;
    } else {
      alarm.peak = Math.max(alarm.peak, level);
    }
  });
  return found.map((spell) => ({ ...spell, peak: Math.floor(spell.peak * 10) / 10 }));
}

transform((/** @type {{ devices: { id: string, limit: number }[], messages: Message[] }} */ data) => {
  const messages = groupBy(data.messages, ({ topic }) => topic.slice(topic.lastIndexOf("/") + 1));
  return data.devices.map((device) => {
    const own = messages.get(device.id) ?? [];
    const readings = own.map(decode).filter((reading) => reading !== null);
    return {
      device: device.id,
      broken: own.length - readings.length,
      gaps: readings.filter((reading, place) => place > 0 && reading.at - readings[place - 1].at > 900).length,
      low_battery: readings.some((reading) => (reading.battery ?? 100) < 15),
      spells: spells(readings, device.limit),
    };
  });
});
