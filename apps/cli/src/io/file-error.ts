import { HestonError } from "@heston/core";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder, not a file",
  EEXIST: "a file is in the way",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EFBIG: "the file would be too large",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its links form a loop",
};

/** A failure of the file system as a plain sentence. Any other error stays as it is. */
export function fileError(action: "read" | "write", path: string, error: unknown): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (error instanceof HestonError || typeof code !== "string") return error;
  const message = `Cannot ${action} ${path}: ${REASONS[code] ?? `the system says ${code}`}.`;
  return new HestonError(action === "read" ? "unreadable-file" : "invalid-argument", message, { cause: error });
}
