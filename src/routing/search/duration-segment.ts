const DURATION = 0;
const WARP = 1;
const EARLIEST = 2;
const LATEST = 3;
const FIELDS = 4;

/**
 * Stretches of a vehicle's day that join in constant time (Vidal et al., 2013). Each has its least duration, its
 * time warp (the lateness, counted as if the clock were put back each time) and the best times to start it.
 */
export class DurationSegments {
  private readonly values: Float64Array;

  constructor(count: number) {
    this.values = new Float64Array(FIELDS * count);
  }

  set(segment: number, duration: number, earliest: number, latest: number): void {
    const warp = earliest > latest ? earliest - latest : 0;
    const { values } = this;
    values[FIELDS * segment + DURATION] = duration;
    values[FIELDS * segment + WARP] = warp;
    values[FIELDS * segment + EARLIEST] = earliest;
    values[FIELDS * segment + LATEST] = warp > 0 ? earliest : latest;
  }

  setDuration(segment: number, duration: number): void {
    this.values[FIELDS * segment + DURATION] = duration;
  }

  join(target: number, first: number, travel: number, second: number): void {
    const { values } = this;
    const a = FIELDS * first;
    const b = FIELDS * second;
    const gap = values[a + DURATION] - values[a + WARP] + travel;
    const opens = values[b + EARLIEST] - gap;
    const closes = values[b + LATEST] - gap;
    const earliest = values[a + EARLIEST];
    const latest = values[a + LATEST];
    const wait = opens > latest ? opens - latest : 0;
    const warp = earliest > closes ? earliest - closes : 0;
    const to = FIELDS * target;
    values[to + DURATION] = values[a + DURATION] + travel + wait + values[b + DURATION];
    values[to + WARP] = values[a + WARP] + warp + values[b + WARP];
    values[to + EARLIEST] = Math.max(opens, earliest) - wait;
    values[to + LATEST] = Math.min(closes, latest) + warp;
  }

  copy(target: number, source: number): void {
    const { values } = this;
    for (let field = 0; field < FIELDS; field++) values[FIELDS * target + field] = values[FIELDS * source + field];
  }

  duration(segment: number): number {
    return this.values[FIELDS * segment + DURATION];
  }

  timeWarp(segment: number): number {
    return this.values[FIELDS * segment + WARP];
  }
}
