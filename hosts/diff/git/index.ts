// Takes a git revision and a path, and gives a temporary copy of the files at that revision.
// It only reads the repository: the working tree, the index and the list of worktrees stay as they are.

export { withCommit } from "./commit.js";
