/** Scratch memory starts after the first page, which holds a kernel's tables. */
const PAGE_BYTES = 65536;

/** A compiled kernel, and the scratch memory through which it takes arrays. */
export interface Kernel<Exports> {
  readonly exports: Exports;
  /** The scratch memory, grown to at least `length` doubles. Growth keeps its contents but empties earlier views. */
  reserve(length: number): Float64Array;
}

/** The pointer by which a kernel knows entry `index` of its scratch memory. */
export function address(index: number): number {
  return PAGE_BYTES + 8 * index;
}

/**
 * A getter that compiles the kernel at its first call. It returns null where WebAssembly or its SIMD is missing or
 * forbidden, and the caller then runs the TypeScript twin. Mark calls to this as pure, so bundlers can drop them.
 */
export function lazyKernel<Exports>(base64: string): () => Kernel<Exports> | null {
  let kernel: Kernel<Exports> | null | undefined;
  return () => {
    if (kernel === undefined) kernel = instantiate<Exports>(base64);
    return kernel;
  };
}

function instantiate<Exports>(base64: string): Kernel<Exports> | null {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  let exports: WebAssembly.Exports;
  try {
    exports = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    return null;
  }
  const memory = exports.memory as WebAssembly.Memory;
  let scratch = new Float64Array(0);
  return {
    exports: exports as Exports,
    reserve(length: number): Float64Array {
      if (length > scratch.length) {
        memory.grow(Math.max(0, Math.ceil((address(length) - memory.buffer.byteLength) / PAGE_BYTES)));
        scratch = new Float64Array(memory.buffer, PAGE_BYTES);
      }
      return scratch;
    },
  };
}
