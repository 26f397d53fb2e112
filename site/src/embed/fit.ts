// Fits an embed to the height that a slide or a frame has for it.
import { extent } from "d3-array";

const SLIDES = ".reveal .slides section, [data-marpit-svg] section, .marpit > section";

/** The ways to take less height, in the order of trying: a lower chart, in em, and then smaller letters. */
const STEPS = [
  ...[17, 15, 13].map((chart) => ({ chart, letters: 1 })),
  ...[0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6].map((letters) => ({ chart: 13, letters })),
];
/** On a slide that is too full, an embed overflows rather than vanish. */
const LEAST_ROOM = 240;

/** Those of the element itself. */
const MARGINS = 12;

export const slideOf = (element: Element): HTMLElement | null => element.closest(SLIDES);

/** What the slide's other content leaves, shared between its calculators. */
function roomOn(slide: HTMLElement): number {
  const stage = slide.closest<HTMLElement>(".slides") ?? slide;
  const zoom = slide.getBoundingClientRect().width / slide.offsetWidth;
  const inFlow = [...slide.children].filter((child) => getComputedStyle(child).position !== "absolute");
  const calculators = [...slide.querySelectorAll<HTMLElement>("ruin-calculator")];
  // One that floats, as in Quarto's columns, hangs out of its parent.
  const boxes = [...inFlow, ...calculators]
    .map((child) => child.getBoundingClientRect())
    .filter(({ height }) => height > 0);
  const [top = 0, bottom = 0] = extent(boxes.flatMap((box) => [box.top, box.bottom]));
  const own = calculators.reduce((sum, { offsetHeight }) => sum + offsetHeight, 0);
  const { paddingTop, paddingBottom } = getComputedStyle(slide);
  const others = (bottom - top) / zoom - own + Number.parseFloat(paddingTop) + Number.parseFloat(paddingBottom);
  return Math.max((stage.clientHeight - others) / calculators.length - MARGINS, LEAST_ROOM);
}

/** The height that the element may take. It is NaN on a slide that is hidden. */
export function roomFor(element: HTMLElement): number {
  const slide = slideOf(element);
  if (slide) return Math.round(roomOn(slide));
  const { maxHeight } = getComputedStyle(element);
  return maxHeight.endsWith("px") ? Number.parseFloat(maxHeight) : Infinity;
}

export class Fit {
  #space = "";
  #step = -1;
  #height = 0;

  /** reveal.js centres a slide again only when the window is resized. */
  recentre(element: HTMLElement): void {
    if (element.offsetHeight === this.#height || !element.closest(".reveal")) return;
    this.#height = element.offsetHeight;
    dispatchEvent(new Event("resize"));
  }

  /** While the space is the same it only tightens, so that the letters do not jump as a slider moves. */
  apply(frame: HTMLElement, room: number): void {
    if (Number.isNaN(room)) return;
    const space = `${frame.offsetWidth} ${Math.round(room / 4)}`;
    if (space !== this.#space) this.#step = -1;
    this.#space = space;
    frame.style.maxHeight = "";
    for (; ; this.#step++) {
      const { chart, letters } = STEPS[this.#step] ?? {};
      frame.style.setProperty("--chart", chart ? `${chart}em` : null);
      frame.style.setProperty("--letters", letters ? String(letters) : null);
      if (frame.offsetHeight <= room) return;
      if (this.#step === STEPS.length - 1) break;
    }
    frame.style.maxHeight = `${room}px`;
  }
}
