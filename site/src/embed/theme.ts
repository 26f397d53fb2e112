// Whether the page around an embed is light or dark.

const MIDDLE_GREY = 128;

let canvas: OffscreenCanvasRenderingContext2D | null | undefined;

/** A canvas reads a colour in any notation. Returns nothing for one that is mostly transparent. */
function isLight(colour: string): boolean | undefined {
  canvas ??= new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!canvas) return undefined;
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = canvas.getImageData(0, 0, 1, 1).data;
  return alpha < MIDDLE_GREY ? undefined : 0.3 * red + 0.59 * green + 0.11 * blue > MIDDLE_GREY;
}

const parentOf = (element: Element): Element | undefined =>
  element.parentElement ?? (element.getRootNode() as ShadowRoot).host;

/** Light text tells of a dark ground, even if that is a picture. Otherwise the nearest background decides. */
export function isOnDark(element: Element): boolean {
  if (isLight(getComputedStyle(element).color)) return true;
  for (let around = parentOf(element); around; around = parentOf(around)) {
    const light = isLight(getComputedStyle(around).backgroundColor);
    if (light !== undefined) return !light;
  }
  return false;
}

export const darkPreferred = (): MediaQueryList => matchMedia("(prefers-color-scheme: dark)");

/** Hosts switch themes by an attribute near the root, or with the system. */
export function watchTheme(changed: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(changed);
  for (const root of [document.documentElement, document.body]) if (root) observer.observe(root, { attributes: true });
  darkPreferred().addEventListener("change", changed, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
