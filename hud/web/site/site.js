// Loads the program, and does for it what only a page can. Text from a user is never put into markup.
"use strict";

const loading = document.getElementById("loading"), progress = document.getElementById("progress");
let unsaved = false;

// stored runs a function on the browser's storage, which a private window may refuse.
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

globalThis.page = {
  events,
  firstStart: () => stored((storage) => storage.getItem("manetsim-started")) === null,
  noteStart() {
    stored((storage) => storage.setItem("manetsim-started", "yes"));
    loading.hidden = true;
    listen();
  },
  setState(title, hasUnsaved) {
    document.title = title;
    unsaved = hasUnsaved;
  },
  fail(text) {
    document.getElementById("status").textContent = text;
    loading.hidden = false;
    progress.hidden = true;
  },
  download(name) {
    const file = folder.get(name);
    if (!file) return false;
    const url = URL.createObjectURL(new Blob([file.bytes.subarray(0, file.size)]));
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
    return true;
  },
  pickFiles() {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    input.onchange = () => openFiles(input.files);
    input.click();
  },
  async share(fragment) {
    history.replaceState(null, "", location.pathname + fragment);
    try {
      await navigator.clipboard.writeText(location.href);
    } catch {
      prompt("The browser did not let the page copy the link. Copy it from here:", location.href);
    }
  },
};

// Ebitengine keeps the pixel density that it first saw. When the window moves to another screen or is
// zoomed, the body is laid out larger or smaller and scaled back, so the canvas still matches the screen.
function followDensity() {
  const first = devicePixelRatio;
  const update = () => {
    document.documentElement.style.setProperty("--stretch", devicePixelRatio / first);
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", update, { once: true });
  };
  addEventListener("resize", () => document.documentElement.style.setProperty("--stretch", devicePixelRatio / first));
  update();
}

// The app smooths its own edges and is opaque. Without a GPU, multisampling and blending the page would cost most of a frame.
function keepCanvasPlain() {
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, attributes) {
    return getContext.call(this, kind, { ...attributes, antialias: false, alpha: false, depth: false });
  };
}

// download returns the program as a stream, unzipped here unless the host has had the browser do that.
async function download() {
  const response = await fetch("manetsim.wasm.gz");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const [head, whole] = response.body.tee(), reader = head.getReader();
  const zipped = (await reader.read()).value[0] === 0x1f;
  reader.cancel();
  const counter = new TransformStream({
    transform(chunk, next) {
      progress.value += chunk.length;
      next.enqueue(chunk);
    },
  });
  return (zipped ? whole.pipeThrough(new DecompressionStream("gzip")) : whole).pipeThrough(counter);
}

async function start() {
  const gl = document.createElement("canvas").getContext("webgl2");
  if (!gl) {
    return page.fail("This page needs WebGL 2, which this browser does not have or has switched off. " +
      "Switch on graphics acceleration in its settings, try another browser, or use the desktop program.");
  }
  gl.getExtension("WEBGL_lose_context")?.loseContext();
  if (location.protocol === "file:") {
    return page.fail("A browser cannot load the simulator directly from a disk. Put this folder on any web server, and open it from there.");
  }
  addEventListener("beforeunload", (e) => unsaved && e.preventDefault());
  try {
    const go = new Go(), program = new Response(await download(), { headers: { "Content-Type": "application/wasm" } });
    const { instance } = await WebAssembly.instantiateStreaming(program, go.importObject);
    go.exit = (code) => code === 0 || page.fail("The simulator has stopped. The level may be too large for this browser's memory.");
    followDensity();
    keepCanvasPlain();
    await go.run(instance);
  } catch (error) {
    page.fail(`The simulator could not be loaded: ${error.message}`);
  }
}

start();
