// Python frees a chain of objects by recursion, and pauses when its C stack runs low. Under
// WebAssembly the browser's stack, which Python cannot see, runs out first: dropping an output ω
// of 3,000 integers would kill the runtime. So this counts the depth, and puts off what is deeper.

const MAX_DEPTH = 50;
// From CPython's stable ABI.
const PY_TP_DEALLOC = 52;
// Every class written in Python has one deallocator. No other deallocator calls these four, so
// an object is still whole when it reaches them, and can be kept alive.
const CHAINED = `
import types
[id(kind) for kind in (type("Any", (), {}), types.FunctionType, types.TracebackType, types.FrameType)]`;

export function freeChainsInPieces(python) {
  const { wasmTable, addFunction, _PyType_GetSlot, _Py_IncRef, _Py_DecRef } = python._module;
  const postponed = [];
  let depth = 0;
  for (const type of python.runPython(CHAINED)) {
    const slot = _PyType_GetSlot(type, PY_TP_DEALLOC);
    const free = wasmTable.get(slot);
    const freeSoon = (object) => {
      if (depth === MAX_DEPTH) {
        _Py_IncRef(object);
        postponed.push(object);
        return;
      }
      depth++;
      free(object);
      while (depth === 1 && postponed.length) _Py_DecRef(postponed.pop());
      depth--;
    };
    wasmTable.set(slot, wasmTable.get(addFunction(freeSoon, "vi")));
  }
}
