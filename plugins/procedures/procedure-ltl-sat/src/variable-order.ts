const DECAY = 0.95;
const RESCALE_AT = 1e100;

/** The variables to decide next, those of the latest conflicts first: a binary heap over decaying activities. */
export class VariableOrder {
  private readonly activity: number[] = [];
  private readonly heap: number[] = [];
  /** Each variable's place in the heap, or -1. */
  private readonly place: number[] = [];
  private increment = 1;

  add(): void {
    this.place.push(-1);
    this.insert(this.activity.push(0) - 1);
  }

  insert(variable: number): void {
    if (this.place[variable] < 0) this.raise(variable, this.heap.push(variable) - 1);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.place[variable] >= 0) this.raise(variable, this.place[variable]);
  }

  decay(): void {
    if ((this.increment /= DECAY) < RESCALE_AT) return;
    this.increment /= RESCALE_AT;
    for (let variable = 0; variable < this.activity.length; variable++) this.activity[variable] /= RESCALE_AT;
  }

  /** Takes the most active variable out. */
  pop(): number | undefined {
    const { heap, activity } = this;
    const [top] = heap;
    const last = heap.pop();
    if (last === undefined) return undefined;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= activity[last]) break;
      this.put(heap[child], at);
    }
    if (heap.length) this.put(last, at);
    this.place[top] = -1;
    return top;
  }

  private raise(variable: number, from: number): void {
    const { heap, activity } = this;
    let at = from;
    for (; at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]; at = (at - 1) >> 1)
      this.put(heap[(at - 1) >> 1], at);
    this.put(variable, at);
  }

  private put(variable: number, at: number): void {
    this.heap[at] = variable;
    this.place[variable] = at;
  }
}
