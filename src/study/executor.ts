/**
 * One kind of independent job. It is the default export of `tasks/<name>.ts`, so that another thread or machine can
 * find it by name. Input and output are plain data (whatever `structuredClone` copies).
 */
export interface Task<Input, Output> {
  name: string;
  run(input: Input): Output | Promise<Output>;
}

export interface Job<Input> {
  /** Names the job in messages, such as "A-n32-k5, variance 0.25, 3 periods". */
  label: string;
  input: Input;
  /** Likely to be over before a thread could start. */
  small?: boolean;
}

/** A job that fails does not stop the others. `error` starts with the job's label. */
export type Outcome<Output> = { ok: true; value: Output } | { ok: false; error: string; badInput: boolean };

export interface Executor {
  /** The outcomes in the order of the jobs, wherever and in whatever order they ran. */
  map<Input, Output>(task: Task<Input, Output>, jobs: readonly Job<Input>[]): Promise<Outcome<Output>[]>;
  close(): Promise<void>;
}

/** Where jobs run. */
export interface Runner {
  /** How many jobs it takes at a time. */
  readonly slots: number;
  /** `others` is how many more jobs the same call of `map` has to run. Rejects only if no job can run any more. */
  run<Input, Output>(task: Task<Input, Output>, job: Job<Input>, others: number): Promise<Outcome<Output>>;
  close(): Promise<void>;
}
