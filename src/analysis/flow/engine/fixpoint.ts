// Least fixed points by chaotic iteration: a task runs again only when a cell that it has read has grown.
import { checkMemory, limits, pastLimit } from '../../../term/limits.js';

interface Task {
  readonly run: () => void;
  queued: boolean;
}

/** A place whose value only grows. */
export interface Cell<Value> {
  value: Value;
  readers: Set<Task> | undefined;
}

export function cell<Value>(value: Value): Cell<Value> {
  return { value, readers: undefined };
}

/** To be called with the number of states so far, for each new one. */
export function countState(count: number, advice = ''): void {
  checkMemory('the analysis');
  if (count > limits['flow-states']) throw pastLimit('flow-states', 'the analysis', `states${advice}`);
}

export class Solver {
  private fresh: Task[] = [];
  private woken: Task[] = [];
  private current: Task | undefined;

  spawn(run: () => void): void {
    this.fresh.push({ run, queued: true });
  }

  /** The running task will run again if the cell grows. */
  read<Value>(place: Cell<Value>): Value {
    if (this.current) (place.readers ??= new Set()).add(this.current);
    return place.value;
  }

  /** `value` must cover the old one. If it is the same object, nothing has changed. */
  write<Value>(place: Cell<Value>, value: Value): void {
    if (value === place.value) return;
    place.value = value;
    this.wake(place);
  }

  /** For a value that has grown in place. */
  wake({ readers }: Cell<unknown>): void {
    for (const task of readers ?? []) {
      if (!task.queued) this.woken.push(task);
      task.queued = true;
    }
  }

  /** New tasks go first, so that one that is woken sees as much growth at once as it can. */
  solve(): void {
    while (this.fresh.length + this.woken.length > 0) {
      const round = this.woken;
      this.woken = [];
      for (let i = 0; i < round.length || this.fresh.length > 0;) {
        const task = (this.current = this.fresh.pop() ?? round[i++]);
        task.queued = false;
        task.run();
      }
    }
    this.current = undefined;
  }
}
