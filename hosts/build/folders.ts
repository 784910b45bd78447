import { dirname } from "node:path";

/** The folders around some files, up to the root. */
export function foldersAround(files: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const file of files) for (let at = dirname(file); !folders.has(at); at = dirname(at)) folders.add(at);
  return folders;
}

export const inside = (folder: string, name: string): string => `${folder.replace(/\/$/, "")}/${name}`;
