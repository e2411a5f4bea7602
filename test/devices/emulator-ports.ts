// A model is plugged in while its port is open. It comes back on the same port.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { randomInt } from 'node:crypto';

const HOST = '127.0.0.1';

/**
 * The first time, takes a free port below those that the system hands out, so that nothing else
 * is given it while the model is unplugged.
 */
async function listen(model, open) {
  for (;;) {
    const port = model.endpoint ? Number(model.endpoint.split(':')[1]) : randomInt(10_000, 30_000);
    const server = open(port);
    try {
      await once(server, 'listening');
      model.endpoint = `${HOST}:${port}`;
      return server;
    } catch (error) {
      server.close();
      if (model.endpoint || error.code !== 'EADDRINUSE') throw error;
    }
  }
}

const close = (server) => server && new Promise((resolve) => server.close(resolve));

/** Speculos' APDU port: a length before each message, which in a reply leaves out the status. */
export function speculosPort(model) {
  const sockets = new Set();
  let server;
  const serve = (socket) => {
    let received = Buffer.alloc(0);
    sockets.add(socket.setNoDelay());
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    socket.on('data', async (chunk) => {
      received = Buffer.concat([received, chunk]);
      if (received.length < 4 || received.length < 4 + received.readUInt32BE()) return;
      const command = received.subarray(4);
      received = Buffer.alloc(0);
      const reply = await model.exchange(command);
      const length = Buffer.alloc(4);
      length.writeUInt32BE(reply.length - 2);
      socket.write(Buffer.concat([length, reply]));
    });
  };
  return {
    async plug() {
      server = await listen(model, (port) => createServer(serve).listen(port, HOST));
    },
    async unplug() {
      const closed = close(server);
      server = undefined;
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

/** The Trezor emulator's port: one 64-byte packet to a datagram, and a ping. */
export function trezorPort(model) {
  let socket;
  return {
    async plug() {
      const own = await listen(model, (port) => createSocket('udp4').bind(port, HOST));
      socket = own.on('message', (packet, sender) => {
        const send = (reply) => socket === own && own.send(reply, sender.port, sender.address);
        if (packet.toString('latin1') === 'PINGPING') send('PONGPONG');
        else model.receivePacket(packet, send);
      });
    },
    async unplug() {
      const closed = close(socket);
      socket = undefined;
      await closed;
    },
  };
}
