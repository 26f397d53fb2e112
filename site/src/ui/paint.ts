/** A hidden tab paints no frames. */
const LONGEST_FRAME_MS = 100;

/** Resolves once the reader can see what has been rendered. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_FRAME_MS);
  });
}
