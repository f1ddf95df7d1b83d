import { createHash } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { pullCheckpoint } from "../../../gpu-runner/checkpoints/pull.ts";
import { CheckpointStore } from "../../../gpu-runner/checkpoints/store.ts";
import { scratchPaths, TINY, tinyCheckpoint } from "./fixtures.ts";

const newPath = scratchPaths();
const newStore = () => new CheckpointStore(newPath());
const [first, second] = [1, 2].map((seed) => tinyCheckpoint(newPath(), seed));
const weights = readFileSync(join(first, "model.safetensors"));
const sha256 = createHash("sha256").update(weights).digest("hex");

describe("the store", () => {
  test("lists what was added, with what its file says of itself", async () => {
    const store = newStore();
    expect(await store.list()).toEqual([]);
    const info = await store.add("tiny", first, 100);
    expect(info).toMatchObject({ name: "tiny", sha256, bytes: weights.length, origin: "UNKNOWN", cutOff: 100 });
    expect(info.label).toContain("Random weights, not pretrained");
    expect(await store.list()).toEqual([info]);
  });

  test("a name keeps its weights, even after they are removed", async () => {
    const store = newStore();
    const info = await store.add("tiny", first);
    expect(await store.add("tiny", first)).toEqual(info);
    await expect(store.add("tiny", second)).rejects.toMatchObject({ reason: "CHECKPOINT_NAME_TAKEN" });
    await expect(store.add("tiny", first, 100)).rejects.toThrow(/another cut-off/);
    await store.remove("tiny");
    await expect(store.open("tiny")).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(store.add("tiny", second)).rejects.toMatchObject({ reason: "CHECKPOINT_NAME_TAKEN" });
    await expect(store.checkUnused("tiny")).rejects.toMatchObject({ reason: "CHECKPOINT_NAME_TAKEN" });
    expect(await store.add("tiny", first)).toEqual(info);
    expect(readdirSync(store.directory).sort()).toEqual([".names", "tiny"]);
  });

  test.each([
    ["model.safetensors", (file) => copyFileSync(join(second, "model.safetensors"), file)],
    ["config.json", (file) => writeFileSync(file, JSON.stringify({ ...TINY, use_positional_embedding: true }))],
  ])("a %s that is changed in place is noticed", async (file, change) => {
    const store = newStore();
    await store.add("tiny", first);
    await store.open("tiny");
    change(join(store.directory, "tiny", file));
    await expect(store.open("tiny")).rejects.toMatchObject({ reason: "CHECKPOINT_CHANGED" });
  });

  test.each(["", "..", "../tiny", "a/b", "a\\b", "/tiny", ".names", "a\0", "tiny\n", "x".repeat(65)])(
    "%j is not a name",
    async (name) => {
      const store = newStore();
      for (const attempt of [() => store.open(name), () => store.add(name, first), () => store.remove(name)]) {
        await expect(attempt()).rejects.toMatchObject({ reason: "BAD_CHECKPOINT_NAME" });
      }
    },
  );

  test("a broken folder is refused, and leaves its name free", async () => {
    const store = newStore();
    const cut = tinyCheckpoint(newPath());
    truncateSync(join(cut, "model.safetensors"), weights.length - 1);
    await expect(store.add("tiny", cut)).rejects.toThrow(/ends before tensor/);
    await expect(store.add("tiny", newPath())).rejects.toThrow(/There is no config.json/);
    await expect(store.checkUnused("tiny")).resolves.toBeUndefined();
  });

  test("a folder that is in the way is left alone", async () => {
    const store = newStore();
    mkdirSync(join(store.directory, "tiny", "notes"), { recursive: true });
    await expect(store.add("tiny", first)).rejects.toThrow(/is in the way/);
    expect(readdirSync(join(store.directory, "tiny"))).toEqual(["notes"]);
  });
});

describe("pull", () => {
  async function listen(handler) {
    const server = createServer(handler).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => {
      server.close().closeAllConnections();
    });
    return `http://127.0.0.1:${server.address().port}`;
  }

  /** A stand-in for the hub, which redirects to a second server for the weights. `send` answers there. */
  async function standIn(send = sendRange, { checksum = sha256, config = JSON.stringify(TINY) } = {}) {
    const seen = { hub: [], storage: [] };
    const storage = await listen((request, response) => {
      seen.storage.push(request.headers);
      send(response, Number(/\d+/.exec(request.headers.range ?? "0")));
    });
    const endpoint = await listen(({ url, headers }, response) => {
      seen.hub.push({ url, ...headers });
      if (url.includes("/nobody/")) response.writeHead(404).end();
      else if (url.endsWith("config.json")) response.end(config);
      else {
        const described = { "x-linked-etag": `"${checksum}"`, "x-linked-size": weights.length, "x-repo-commit": "c0" };
        response.writeHead(302, { location: `${storage}/blob`, ...described }).end();
      }
    });
    return { seen, options: { endpoint, source: "someone/tiny" } };
  }

  function partOf(response, from) {
    const range = `bytes ${from}-${weights.length - 1}/${weights.length}`;
    return response.writeHead(206, { "content-range": range, "content-length": weights.length - from });
  }

  function sendRange(response, from) {
    partOf(response, from).end(weights.subarray(from));
  }

  test("installs one commit's files, reports progress, and keeps the token from the storage", async () => {
    const { seen, options } = await standIn();
    const [store, progress] = [newStore(), []];
    const info = await pullCheckpoint(store, { ...options, token: "t", onProgress: (...now) => progress.push(now) });
    expect(info).toMatchObject({ name: "tiny", sha256, origin: "UNKNOWN", cutOff: null });
    expect([progress[0], progress.at(-1)]).toEqual([0, weights.length].map((bytes) => [bytes, weights.length]));
    expect(seen.hub.map(({ url, authorization }) => [url, authorization])).toEqual(
      ["main/model.safetensors", "c0/config.json", "c0/model.safetensors"].map((path) => [
        `/someone/tiny/resolve/${path}`,
        "Bearer t",
      ]),
    );
    expect(await pullCheckpoint(store, options)).toEqual(info);
    expect(seen.storage.map(({ authorization }) => authorization)).toEqual([undefined]);
  });

  test("a download that breaks off is resumed by the next run", async () => {
    let [isDown, breakOff] = [true, null];
    const { seen, options } = await standIn((response, from) => {
      if (!isDown) return sendRange(response, from);
      if (from > 0) return response.writeHead(503).end();
      partOf(response, 0).write(weights.subarray(0, 5_000));
      breakOff = () => response.destroy();
    });
    const store = newStore();
    const onProgress = (bytes) => bytes === 5_000 && breakOff();
    await expect(pullCheckpoint(store, { ...options, onProgress })).rejects.toThrow(/5000 of \d+ bytes are kept/);
    expect(await store.list()).toEqual([]);
    isDown = false;
    expect((await pullCheckpoint(store, options)).sha256).toBe(sha256);
    expect(seen.storage.at(-1).range).toBe("bytes=5000-");
  });

  test("a server that ignores the range still gives the right file", async () => {
    let calls = 0;
    const { options } = await standIn((response) => response.end(calls++ ? weights : weights.subarray(0, 999)));
    expect((await pullCheckpoint(newStore(), options)).sha256).toBe(sha256);
  });

  test("a hub that says nothing is given up on", async () => {
    const options = { endpoint: await listen(() => {}), source: "someone/tiny", stallMs: 50 };
    await expect(pullCheckpoint(newStore(), options)).rejects.toMatchObject({ code: "UNAVAILABLE" });
  });

  test.each([
    ["corrupt", Buffer.from(weights).fill(1, 9_000, 9_001), /was discarded/],
    ["too long", Buffer.concat([weights, weights]), /more than the \d+ bytes/],
  ])("a %s download is not installed", async (_, body, message) => {
    const { options } = await standIn((response) => response.end(body));
    const store = newStore();
    await expect(pullCheckpoint(store, options)).rejects.toThrow(message);
    expect(await store.list()).toEqual([]);
  });

  test.each([
    [{ sha256: "0".repeat(64) }, {}, /offers weights with SHA-256/],
    [{}, { checksum: "none" }, /--sha256/],
    [{}, { config: "{}" }, /does not describe a TimesFM/],
    [{ source: "nobody/tiny" }, {}, /has no model.safetensors/],
    [{ source: "../../tiny" }, {}, /OWNER\/NAME/],
    [{ name: "../tiny" }, {}, /never a path/],
  ])("%o from a hub with %o is refused before the weights are fetched", async (given, hub, message) => {
    const { seen, options } = await standIn(sendRange, hub);
    await expect(pullCheckpoint(newStore(), { ...options, ...given })).rejects.toThrow(message);
    expect(seen.storage).toEqual([]);
  });

  test("a small network at Google's address is not called Google's", async () => {
    const { seen, options } = await standIn();
    const info = await pullCheckpoint(newStore(), { ...options, source: "timesfm-2.0-500m" });
    expect(seen.hub[0].url).toBe("/google/timesfm-2.0-500m-pytorch/resolve/main/model.safetensors");
    expect(info).toMatchObject({ name: "timesfm-2.0-500m", origin: "UNKNOWN" });
  });
});
