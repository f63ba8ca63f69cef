// Elsa computes here, so that the page never waits. Emscripten's script stands before this one.

/** @type {any} */
let elsa;

/** @param {string} name */
function filesIn(name) {
  const names = elsa.FS.readdir(name).filter((/** @type {string} */ file) => /\.(csv|toml|msh)$/.test(file));
  return Object.fromEntries(names.map((/** @type {string} */ file) => [file, elsa.FS.readFile(`${name}/${file}`)]));
}

onmessage = async ({ data: { wasm, files, command, text, number } }) => {
  try {
    elsa ??= await /** @type {any} */ (self).loadElsa({ wasmBinary: wasm, locateFile: () => "", printErr() {} });
    for (const [name, content] of Object.entries(files ?? {})) elsa.FS.writeFile(name, content);
    if (command === "files") return postMessage(filesIn("out"));
    postMessage(JSON.parse(elsa.ccall("ask", "string", ["string", "string", "number"], [command, text, number])));
  } catch (error) {
    postMessage({ error: `the run has broken off, perhaps for want of memory (${error})` });
  }
};

export {};
