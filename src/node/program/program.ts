import { basename, dirname, relative } from "node:path";
import { InputError } from "../../model/errors.ts";
import { bundled } from "../package.ts";
import { Channel } from "./channel.ts";
import { fromJson, toJson } from "./json.ts";

/** A question that the program asks before it answers a call. */
export type Question = { ask: string } & Record<string, unknown>;

interface Reply {
  value?: unknown;
  error?: string;
  file?: string;
  line?: number;
}

/** How long a call may go without a line from the program. Loading a model takes long, and training longer. */
const USUAL_SECONDS: Record<string, number> = { decide: 30, train: 3600 };
const OTHER_SECONDS = 300;
const STACK_LINE = /^ +File "(.*)", line (\d+)/;

function secondsFor(call: string): number {
  const given = process.env.MILKRUN_POLICY_TIMEOUT;
  if (!given) return USUAL_SECONDS[call] ?? OTHER_SECONDS;
  if (Number(given) > 0) return call === "describe" ? Math.max(Number(given), OTHER_SECONDS) : Number(given);
  throw new InputError(`MILKRUN_POLICY_TIMEOUT is "${given}". Give a number of seconds above 0.`);
}

/** A policy's process. It starts with the first call, and again after it has been ended. */
export class Program {
  private channel: Channel | undefined;
  private readonly isPython: boolean;

  constructor(private readonly path: string) {
    this.isPython = path.endsWith(".py");
  }

  get isRunning(): boolean {
    return this.channel !== undefined;
  }

  /** Any failure ends the process, so that no later call meets what it left half done. */
  call<Value>(request: { call: string } & Record<string, unknown>, answer?: (question: Question) => unknown): Value {
    this.channel ??= new Channel(this.command());
    const { channel } = this;
    try {
      channel.send(toJson(request));
      for (;;) {
        const reply = this.next(channel, secondsFor(request.call));
        if (reply.error !== undefined) throw this.failure(reply.error, reply);
        if (!("ask" in reply)) return reply.value as Value;
        if (!answer) throw this.failure(`it asked for "${reply.ask}" before it had a scenario`);
        channel.send(toJson({ value: answer(reply as Question) }));
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.channel?.close();
    this.channel = undefined;
  }

  private command(): string[] {
    if (!this.isPython) return [this.path];
    const python = process.env.MILKRUN_PYTHON || (process.platform === "win32" ? "python" : "python3");
    // -B writes no compiled files beside the user's, where one could also outlive an edit.
    return [python, "-B", bundled("python", "run_policy.py"), this.path];
  }

  private next(channel: Channel, seconds: number): Reply {
    const received = channel.receive(seconds);
    if (received && "line" in received && received.line.startsWith("{")) {
      try {
        return fromJson(received.line);
      } catch {
        // It is reported below, as any other line that is no reply.
      }
    }
    if (!received && this.isPython) channel.signal("SIGUSR1");
    // Python writes its stack when it crashes, or gets that signal.
    const lines: string[] = [];
    let last = received ?? channel.receive(1);
    for (; last && "line" in last && lines.length < 1000; last = channel.receive(1)) lines.push(last.line);
    const frames = lines.map((line) => STACK_LINE.exec(line));
    const [, file, line] =
      frames.find((frame) => frame?.[1].startsWith(dirname(this.path)) && !frame[1].includes("-packages")) ?? [];
    const place = { file, line: line ? Number(line) : undefined };
    if (!received)
      throw this.failure(
        `it gave no answer in ${seconds} s. If it is only slow, set MILKRUN_POLICY_TIMEOUT to more seconds.`,
        place,
      );
    const ended = last && "ended" in last ? last.ended : undefined;
    if (ended?.includes("cannot be started")) {
      const remedy = this.isPython
        ? "Install Python 3, or set MILKRUN_PYTHON to your interpreter."
        : "Make it an executable file, or name a .ts, .js or .py file.";
      throw new InputError(`${this.path}: ${ended}. ${remedy}`);
    }
    if (ended && (lines.length === 0 || frames.some(Boolean))) throw this.failure(`${ended}.`, place);
    throw this.failure(
      `it wrote ${JSON.stringify(lines[0].slice(0, 80))}, which is no reply. Print to standard error.`,
    );
  }

  /** Without a stack, since the place that matters is in the program. */
  private failure(message: string, { file = this.path, line }: Reply = {}): Error {
    const name = file === this.path ? basename(file) : relative(dirname(this.path), file);
    return Object.assign(new Error(`${name}${line ? `, line ${line}` : ""}: ${message}`), { stack: "" });
  }
}
