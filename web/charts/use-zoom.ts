import { type PointerEvent, useState } from "react";
import type { Span } from "./figure.ts";

/** A shorter drag is a click or a tap, in pixels. */
const LEAST_DRAG = 12;
const LEAST_POINTS = 3;

/**
 * Zooms to the stretch that a mouse or a finger is dragged across. ECharts' own zooms take the wheel or every touch,
 * so that the page could no longer be scrolled over a chart.
 */
export function useZoom(places: readonly number[], placeAt: (pixel: number) => number) {
  const [asked, setAsked] = useState<Span>();
  const [drag, setDrag] = useState<Span>();
  const within = ([from, to]: Span) => places.filter((place) => place >= from && place <= to);
  // The data may have changed under the zoom.
  const zoomed = asked ? within(asked) : [];
  const isZoomed = zoomed.length >= LEAST_POINTS && zoomed.length < places.length;
  const shown = isZoomed ? zoomed : places;
  const pixel = ({ clientX, currentTarget }: PointerEvent) => clientX - currentTarget.getBoundingClientRect().left;
  const selection: Span | undefined =
    drag && Math.abs(drag[1] - drag[0]) >= LEAST_DRAG ? [Math.min(...drag), Math.max(...drag)] : undefined;
  const last = shown.at(-1) ?? 0;

  return {
    span: isZoomed ? ([shown[0], last] as const) : undefined,
    selection,
    /** To the later half, for those without a pointer. */
    zoomIn: shown.length > 2 * LEAST_POINTS ? () => setAsked([shown[Math.floor(shown.length / 2)], last]) : undefined,
    reset: () => setAsked(undefined),
    handlers: places.length > LEAST_POINTS && {
      onPointerDown: (event: PointerEvent) => event.button === 0 && setDrag([pixel(event), pixel(event)]),
      onPointerMove(event: PointerEvent) {
        if (!drag) return;
        if (event.buttons === 0) return setDrag(undefined);
        if (selection) event.currentTarget.setPointerCapture(event.pointerId);
        setDrag([drag[0], pixel(event)]);
      },
      onPointerUp() {
        const span: Span | undefined = selection && [placeAt(selection[0]), placeAt(selection[1])];
        if (span && within(span).length >= LEAST_POINTS) setAsked(span);
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
      onDoubleClick: () => setAsked(undefined),
    },
  };
}
