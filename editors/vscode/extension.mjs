// Starts `a0 lsp`, which does all the work.

import { workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
export async function activate(context) {
  const command = workspace.getConfiguration("a0").get("path", "a0");
  const fileEvents = workspace.createFileSystemWatcher("**/*.a0");
  context.subscriptions.push(fileEvents);
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "a0" }));
  client = new LanguageClient("a0", "A0", { command, args: ["lsp"] }, { documentSelector, synchronize: { fileEvents } });
  await client.start();
}

export async function deactivate() {
  await client?.stop();
}
