/** The WebAssembly that `npm run build` compiles from ../assembly, in base 64. */
export const binary: string;
