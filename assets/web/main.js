// An address with a fragment is a link to a battle.

addEventListener("hashchange", () => location.reload());
await (location.hash.length > 1 ? import("./board.js") : import("./lobby.js"));
