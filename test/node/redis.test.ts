import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { folderWith } from "../support.ts";
import { filesIn, PLUGIN, referenceRun, STUDY, start, startMilkrun, workplace } from "./study.ts";

const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
const PASSWORD = "hunter-two";
const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

/** A server on a free loopback port that accepts connections and says nothing. */
async function silentServer() {
  const server = createServer((socket) => socket.on("error", () => {})).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

async function startRedis() {
  const probe = await silentServer();
  const { port } = probe.address();
  await once(probe.close(), "close");
  const server = start(
    "redis-server",
    ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD],
    folderWith(),
  );
  await server.says("Ready to accept connections");
  return { ...server, port, url: urlOf(port) };
}

/** A worker in a folder of its own, as on another machine. */
async function startWorker(url, env = {}, plugin = PLUGIN, ...flags) {
  const worker = startMilkrun(
    ["worker", "--redis", url, "--workers", "1", "--policy", "own.mjs", ...flags],
    folderWith({ "own.mjs": plugin }),
    env,
  );
  await worker.says("waiting for jobs");
  return worker;
}

const startStudy = (url, folder, ...more) => startMilkrun([...STUDY, "--redis", url, "--out", "run", ...more], folder);

it("says within seconds that a server does not answer, without the password", async () => {
  const server = await silentServer();
  onTestFinished(() => void server.close());
  const { port } = server.address();
  const { status, output } = await startStudy(urlOf(port), workplace()).ended;
  expect([status, output]).toEqual([
    1,
    `Redis at 127.0.0.1:${port} cannot be reached (no answer in 3 s). Check that it is running, and the URL.\n`,
  ]);
});

describe.skipIf(!hasRedis)("with redis-server", () => {
  it("writes the same bytes with two workers, and the password nowhere", async () => {
    const { url } = await startRedis();
    const workers = await Promise.all([startWorker(url), startWorker(url)]);
    const folder = workplace();
    const { status, output } = await startStudy(url, folder).ended;
    expect(status).toBe(0);
    expect(filesIn(join(folder, "run"))).toEqual(referenceRun());
    for (const worker of workers) expect(worker.output()).toContain("Started");
    expect([output, ...workers.map((worker) => worker.output())].join()).not.toContain(PASSWORD);
  });

  it("ends with a message when a job is stuck, and keeps the other results", async () => {
    const { url } = await startRedis();
    await startWorker(url, { STALL: "3" }, PLUGIN, "--job-timeout", "10");
    const { status, output } = await startStudy(url, workplace()).ended;
    expect([status, output]).toEqual([
      1,
      expect.stringMatching(/zhao-2 costs.*counted.*stuck: it made no progress in 10 s/s),
    ]);
  });

  it("ends with a message when its only worker is frozen", async () => {
    const { url } = await startRedis();
    const frozen = await startWorker(url, { STALL: "1" });
    const study = startStudy(url, workplace());
    await frozen.says("stalled");
    frozen.kill("SIGSTOP");
    // On a busy machine the job's lock may have run out just before, and the job have gone back to the queue.
    expect(await study.ended).toEqual({
      status: 1,
      output: expect.stringMatching(/(the worker that has ".*"|every worker) is stuck/),
    });
  });

  it("ends with a message when its only worker froze before it had a job", async () => {
    const { url } = await startRedis();
    (await startWorker(url)).kill("SIGSTOP");
    const { status, output } = await startStudy(url, workplace()).ended;
    expect([status, output]).toEqual([1, expect.stringMatching(/every worker is stuck/)]);
  });

  it.each(["milkrun-study-*", "wait"])("ends with a message when Redis loses the keys %s", async (keys) => {
    const { url } = await startRedis();
    const study = startStudy(url, workplace());
    await study.says("No worker");
    const client = new Redis(url);
    await client.del(await client.keys(`bull:milkrun:${keys}`));
    client.disconnect();
    expect(await study.ended).toEqual({ status: 1, output: expect.stringMatching(/has lost a job.*noeviction/) });
  });

  it("writes the same bytes when a worker is killed in mid-job", async () => {
    const { url } = await startRedis();
    const doomed = await startWorker(url, { STALL: "3" });
    const folder = workplace();
    const study = startStudy(url, folder);
    await doomed.says("stalled");
    await doomed.kill("SIGKILL");
    await startWorker(url);
    expect((await study.ended).status).toBe(0);
    expect(filesIn(join(folder, "run"))).toEqual(referenceRun());
  });

  it("runs no plug-in but its own, though the job names a file that it could read", async () => {
    const { url } = await startRedis();
    const folder = workplace();
    const tally = join(folder, "tally");
    await startWorker(url, { TALLY: tally }, PLUGIN.replace("of(5)", "of(6)"));
    const { status, output } = await startStudy(url, folder).ended;
    expect([status, existsSync(tally)]).toEqual([1, false]);
    expect(output).toMatch(/^1 +zhao-2 +\d/m);
    expect(output).toMatch(/Failed: .*no plug-in with the content of counted.mjs/);
  });

  it("refuses a job from another version", async () => {
    const { url, port } = await startRedis();
    const worker = await startWorker(url);
    const queue = new Queue("milkrun", { connection: { host: "127.0.0.1", port, password: PASSWORD } });
    const job = await queue.add("train", { version: "0.0.0", payload: "" });
    await worker.says("refuses jobs from version 0.0.0");
    await vi.waitFor(async () => expect(await job.getState()).toBe("failed"), 30_000);
    await queue.close();
  });

  it("fails clearly on a wrong password, when Redis goes away, and while it is away", async () => {
    const redis = await startRedis();
    const folder = workplace();
    const failed = (message) => ({ status: 1, output: expect.stringMatching(message) });
    expect(await startStudy(urlOf(redis.port, "wrong"), folder).ended).toEqual(
      failed(/^Redis at [\d.:]+ refuses the password/),
    );
    const study = startStudy(redis.url, folder);
    await study.says("No worker is at");
    await redis.kill("SIGKILL");
    expect(await study.ended).toEqual(failed(/Redis at [\d.:]+ failed: .*--resume/));
    expect(await startMilkrun(["worker", "--redis", redis.url], folder).ended).toEqual(
      failed(/^Redis at [\d.:]+ cannot be reached \(.*ECONNREFUSED/),
    );
  });
});
