// Runs the real electron-updater on plain Node, as an app at version 1.9.0 would.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { resolve } from "node:path";
import process from "node:process";
import { deflateRawSync, gzipSync } from "node:zlib";

import { configureRequestOptions, configureRequestUrl, HttpExecutor } from "builder-util-runtime";
import { AppImageUpdater, NsisUpdater } from "electron-updater";

const BLOCK = 4096;

/** A build in which three blocks, far apart, differ by its version. */
function build(version) {
  const fill = (block) => `${block} ${block % 100 === 7 ? version : "same"} `;
  return Buffer.concat(Array.from({ length: 300 }, (_, block) => Buffer.alloc(BLOCK, fill(block))));
}

/** As electron-builder writes it, but with blocks of one size. */
function blockMap(content) {
  const blocks = Array.from({ length: content.length / BLOCK }, (_, n) => content.subarray(n * BLOCK, (n + 1) * BLOCK));
  const checksums = blocks.map((block) => createHash("sha256").update(block).digest("base64"));
  return JSON.stringify({ version: "2", files: [{ name: "file", offset: 0, checksums, sizes: blocks.map(() => BLOCK) }] });
}

function writeBuilds() {
  for (const version of ["1.9.0", "1.10.0"]) {
    const content = build(version);
    writeFileSync(`Synth Setup ${version}.exe`, content);
    writeFileSync(`Synth Setup ${version}.exe.blockmap`, gzipSync(blockMap(content)));

    const map = deflateRawSync(blockMap(content));
    const size = Buffer.alloc(4);
    size.writeUInt32BE(map.length);
    writeFileSync(`Synth-${version}.AppImage`, Buffer.concat([content, map, size]));
  }
}

/** Stands for Electron's `net`, and notes the status of each answer. */
class NodeExecutor extends HttpExecutor {
  statuses = [];

  createRequest(options, callback) {
    return request(options, (response) => {
      this.statuses.push(response.statusCode);
      callback(response);
    });
  }

  download(url, destination, options) {
    return options.cancellationToken.createPromise((done, fail, onCancel) => {
      const asked = { headers: options.headers };
      configureRequestUrl(url, asked);
      configureRequestOptions(asked);

      const callback = (error) => (error ? fail(error) : done(destination));
      this.doDownload(asked, { destination, options, onCancel, callback, responseHandler: null }, 0);
    });
  }
}

/** `settings` are the lines that the item's page shows. `how` is full, difference or appimage. */
async function update(settings, key, how) {
  const home = resolve(how);
  mkdirSync(`${home}/synth`, { recursive: true });
  writeFileSync(`${home}/app-update.yml`, "updaterCacheDirName: synth\n");
  if (how === "difference") writeFileSync(`${home}/synth/installer.exe`, readFileSync("Synth Setup 1.9.0.exe"));
  process.env.APPIMAGE = resolve("Synth-1.9.0.AppImage");
  process.env.TEST_UPDATER_ARCH = "x64";

  const app = {
    version: "1.9.0",
    name: "synth",
    isPackaged: true,
    appUpdateConfigPath: `${home}/app-update.yml`,
    userDataPath: home,
    baseCachePath: home,
    whenReady: async () => {},
    onQuit() {},
  };
  const updater = new (how === "appimage" ? AppImageUpdater : NsisUpdater)(null, app);
  Object.assign(updater, { httpExecutor: new NodeExecutor(), logger: null, autoDownload: false, disableWebInstaller: true });

  updater._testOnlyOptions = { platform: how === "appimage" ? "linux" : "win32" };
  new Function("autoUpdater", "key", settings)(updater, key);
  updater._testOnlyOptions = null;
  updater.disableDifferentialDownload = how === "full";

  const { updateInfo } = await updater.checkForUpdates();
  const [file] = await updater.downloadUpdate();

  const name = file.split("/").at(-1);
  const isWhole = readFileSync(file).equals(readFileSync(name));
  return `${updateInfo.version} ${name} ${isWhole} ${updater.httpExecutor.statuses}`;
}

const [settings, key, how] = process.argv.slice(2);
if (settings) {
  console.log(await update(settings, key, how).catch((error) => error.code ?? error.stack));
} else {
  writeBuilds();
}
