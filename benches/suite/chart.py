"""The programs' table as a bar chart."""

SERIES = {"a0": ("A0, compiled", "#2563eb"), "node": ("JavaScript on Node", "#9ca3af")}
LEFT, WIDTH, BAR, TOP = 96, 520, 12, 58


def draw(ratios: dict[str, dict[str, float]]) -> str:
    """SVG with a group of bars for each program: its time over that of hand-written Rust."""
    series = {label: style for label, style in SERIES.items() if all(label in each for each in ratios.values())}
    unit = WIDTH / max(each[label] for each in ratios.values() for label in series)
    pitch = BAR * len(series) + 8
    bottom = TOP + pitch * len(ratios)
    parts = ['<text x="12" y="22" font-weight="bold">Time over that of hand-written Rust (shorter is faster)</text>']
    for index, (title, colour) in enumerate(series.values()):
        left = LEFT + index * 130
        parts.append(f'<rect x="{left}" y="34" width="10" height="10" fill="{colour}"/><text x="{left + 15}" y="43">{title}</text>')
    parts.append(f'<path d="M{LEFT + unit:.1f} {TOP - 4}V{bottom}" stroke="#111" stroke-dasharray="2 3"/>')
    parts.append(f'<text x="{LEFT + unit:.1f}" y="{bottom + 14}" text-anchor="middle">Rust = 1</text>')
    for place, (name, each) in enumerate(ratios.items()):
        top = TOP + place * pitch
        parts.append(f'<text x="{LEFT - 8}" y="{top + pitch // 2}" text-anchor="end">{name}</text>')
        for index, (label, (_, colour)) in enumerate(series.items()):
            y, length = top + index * BAR, each[label] * unit
            parts.append(f'<rect x="{LEFT}" y="{y}" width="{length:.1f}" height="{BAR - 1}" fill="{colour}"/>')
            parts.append(f'<text x="{LEFT + max(length, unit) + 4:.1f}" y="{y + BAR - 2}" font-size="10">{each[label]:.1f}</text>')
    size = f'width="{LEFT + WIDTH + 44}" height="{bottom + 24}"'
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12"><rect {size} fill="#fff"/>'
    return "\n".join([start, *parts, "</svg>\n"])
