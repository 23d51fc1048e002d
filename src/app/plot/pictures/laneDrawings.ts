/** Sizes a canvas to a lane, at `scale` of its pixels to one CSS pixel, and draws it on a transparent ground. */
type LaneDrawing = (canvas: HTMLCanvasElement, scale: number) => void;

const drawings = new Map<number, LaneDrawing | undefined>();

/** For a lane that is no trace, and so draws its own part of a picture. Gives a function that withdraws it. */
export function offerLaneDrawing(laneKey: number, drawing: LaneDrawing | undefined): () => void {
  drawings.set(laneKey, drawing);
  return () => void drawings.delete(laneKey);
}

export function laneDrawingOf(laneKey: number): LaneDrawing | undefined {
  return drawings.get(laneKey);
}
