export interface Bar {
  group: string
  name: string
  ratio: number
}

const [WIDTH, LEFT, ROW] = [640, 170, 24]

/** The headline figures as an SVG bar chart, with the hand-written mapper at 1 in each group. */
export function chartOf(bars: Bar[]): string {
  const scale = (WIDTH - LEFT - 60) / Math.max(...bars.map(({ ratio }) => ratio))
  const parts: string[] = []
  let y = 0
  const text = (x: number, content: string, attributes = ''): number =>
    parts.push(`<text x="${x.toFixed(0)}" y="${y}"${attributes}>${content}</text>`)
  for (const group of new Set(bars.map((bar) => bar.group))) {
    y += ROW + 6
    text(
      12,
      `Time from ${group}, as a multiple of hand-written code (less is better)`,
      ' font-weight="bold"',
    )
    const rows = [{ name: 'hand-written', ratio: 1 }, ...bars.filter((bar) => bar.group === group)]
    for (const { name, ratio } of rows.sort((a, b) => a.ratio - b.ratio)) {
      y += ROW
      const fill = name === 'pathbind' ? '#0969da' : '#afb8c1'
      text(LEFT - 8, name, ' text-anchor="end"')
      parts.push(
        `<rect x="${LEFT}" y="${y - 13}" width="${(ratio * scale).toFixed(0)}" height="16" fill="${fill}"/>`,
      )
      text(LEFT + ratio * scale + 6, ratio.toFixed(2))
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 16}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n')
}
