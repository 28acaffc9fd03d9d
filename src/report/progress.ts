// Words for a study in progress, in the terminal and in the app.

export const STAGES: Record<string, string> = { train: "training", replicate: "simulating", bound: "bounding" };

export function durationText(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
