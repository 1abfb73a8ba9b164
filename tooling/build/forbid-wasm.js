// What a strict content security policy does. Every *.both.test.ts runs a second time under it.
WebAssembly.Module = class {
  constructor() {
    throw new WebAssembly.CompileError("WebAssembly is forbidden in this test");
  }
};
