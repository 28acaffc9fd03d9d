/** A user's file, wherever it is kept. */
export interface InputFile {
  /** Names it in messages. */
  path: string;
  /** Its bytes, piece by piece. Throws an `InputError` if it cannot be read, or is over the size limit. */
  chunks(): AsyncIterable<Uint8Array>;
  /** Text that is not Unicode. Browsers and Node.js know different code pages, so this is left to them. */
  decodeCodePage(bytes: Uint8Array, encoding?: string): Promise<string>;
}

/** All that reading needs of a file system. */
export interface Files {
  open(path: string): InputFile;
  kindOf(path: string): "file" | "folder" | undefined;
  /** The names in a folder, sorted; none if it is no folder that can be read. */
  namesIn(folder: string): string[];
  /** The path of something shipped in the package, such as `bundled("scenarios", "zhao-2014")`. */
  bundled(...parts: string[]): string;
}
