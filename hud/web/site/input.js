// The page's input, as a queue that hud/page_js.go reads. Ebitengine's own would swallow the browser's
// shortcuts, and lose a tap that falls between two frames.
"use strict";

const events = [];

const keyNames = {
  ArrowLeft: "Left", ArrowRight: "Right", ArrowUp: "Up", ArrowDown: "Down", PageUp: "PgUp", PageDown: "PgDn",
  Home: "Home", End: "End", Enter: "Enter", Escape: "Esc", Tab: "Tab", Backspace: "Backspace", Delete: "Del",
};
const withControl = ["a", "e", "f", "g", "l", "o", "p", "s", "z", "Backspace"];
const withShift = ["Left", "Right", "Up", "Down", "Tab"];

// keyOf returns the app's name for a key, or nothing for one that is left to the browser.
function keyOf(e) {
  const name = [...e.key].length === 1 ? e.key : keyNames[e.key];
  if ((e.ctrlKey || e.metaKey) && !e.altKey) return withControl.includes(name) ? "Ctrl+" + name : undefined;
  return e.shiftKey && withShift.includes(name) ? "Shift+" + name : name;
}

function placeOf(e) {
  const canvas = document.querySelector("canvas"), box = canvas.getBoundingClientRect();
  return { x: ((e.clientX - box.left) * canvas.width) / box.width, y: ((e.clientY - box.top) * canvas.height) / box.height };
}

async function openFiles(list) {
  const maxBytes = 256 << 20;
  const paths = [];
  for (const file of [...list]) {
    try {
      if (file.size > maxBytes) throw new Error("it is larger than 256 MB");
      folder.set(file.name, { bytes: new Uint8Array(await file.arrayBuffer()), size: file.size });
      paths.push(file.name);
    } catch (error) {
      return alert(`${file.name} cannot be read: ${error.message}`);
    }
  }
  if (paths.length > 0) events.push({ kind: "open", paths });
}

function listen() {
  const on = (type, handler) =>
    addEventListener(type, (e) => { e.stopPropagation(); handler(e); }, { capture: true, passive: false });
  const fingers = new Map();
  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) {
    on(type, (e) => {
      if (e.pointerType !== "touch") return events.push({ kind: "mouse", buttons: e.buttons, ...placeOf(e) });
      if (type === "pointerdown" || type === "pointermove") fingers.set(e.pointerId, placeOf(e));
      else fingers.delete(e.pointerId);
      events.push({ kind: "touch", fingers: [...fingers.values()] });
    });
  }
  on("keyup", () => {});
  on("keydown", (e) => {
    const key = keyOf(e);
    if (key === undefined) return;
    e.preventDefault();
    events.push({ kind: "key", key });
  });
  on("wheel", (e) => {
    e.preventDefault();
    events.push({ kind: "wheel", notches: -e.deltaY / (e.deltaMode === e.DOM_DELTA_PIXEL ? 100 : 3) });
  });
  on("dragover", (e) => e.preventDefault());
  on("drop", (e) => {
    e.preventDefault();
    openFiles(e.dataTransfer.files);
  });
  on("hashchange", () => location.hash.startsWith("#run=") ? events.push({ kind: "open", paths: [location.hash] }) : location.reload());
}
