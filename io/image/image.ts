/** Red, green, blue and alpha bytes, row by row from the top. */
export interface Image {
  width: number;
  height: number;
  data: Uint8Array;
}

export function createImage(width: number, height: number): Image {
  return { width, height, data: new Uint8Array(4 * width * height).fill(255) };
}

export function paste(target: Image, source: Image, left: number, top: number): void {
  for (let y = 0; y < source.height; y++) {
    target.data.set(
      source.data.subarray(4 * y * source.width, 4 * (y + 1) * source.width),
      4 * ((top + y) * target.width + left),
    );
  }
}

/** Side by side, or in rows of so many columns. Label each panel through its `title` and `caption`. */
export function contactSheet(panels: readonly Image[], columns = panels.length): Image {
  if (panels.length === 0) throw new RangeError('A contact sheet needs at least one panel.');
  const [width, height] = [Math.max(...panels.map((panel) => panel.width)), Math.max(...panels.map((panel) => panel.height))];
  const sheet = createImage(width * Math.min(columns, panels.length), height * Math.ceil(panels.length / columns));
  panels.forEach((panel, index) => paste(sheet, panel, width * (index % columns), height * Math.floor(index / columns)));
  return sheet;
}
