const { LanguageClient } = require("vscode-languageclient/node");

exports.activate = (context) => {
  // On Windows the launcher is a .cmd file, which needs a shell.
  const server = { command: "auspex", args: ["lsp"], options: { shell: process.platform === "win32" } };
  const client = new LanguageClient("auspex", "Auspex", server, { documentSelector: [{ language: "auspex" }] });
  context.subscriptions.push(client);
  return client.start();
};
