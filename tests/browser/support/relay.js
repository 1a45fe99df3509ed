// Passes a page's WebSocket on to the real server, so that a test can cut it.

/** Give `prepare` to `openPage`. */
export function relay() {
  let cut = false;
  let sockets = [];
  return {
    prepare: (page) =>
      page.routeWebSocket(/\/ws/, (socket) => {
        if (cut) return socket.close();
        sockets.push(socket, socket.connectToServer());
      }),
    async cut() {
      cut = true;
      await Promise.all(sockets.map((socket) => socket.close()));
      sockets = [];
    },
    mend: () => (cut = false),
  };
}
