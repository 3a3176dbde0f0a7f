// Messages over a Unix socket: one connection for each request.
import { lstatSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { describeError, errorCode } from '../../../base/errors.js';
import { ignoringSystemErrors } from '../../../base/location.js';
import { USER_ID } from '../../../base/system.js';
import { LF } from '../../../base/utf8.js';
import { isPrivateFolder } from './address.js';
import { MAX_REPLY_BYTES, WatcherFailure } from './protocol.js';

/** Nothing listens on the socket any more. */
export class DeadSocket extends WatcherFailure {}

/** The first line that arrives. Rejects with a `WatcherFailure` if it is too long, or does not come whole in time. */
export function readLine(socket: Socket, maxBytes: number, milliseconds: number): Promise<string> {
  let timer: NodeJS.Timeout;
  return new Promise<string>((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const fail = (reason: string, Failure = WatcherFailure): void => {
      socket.destroy();
      reject(new Failure(reason));
    };
    timer = setTimeout(() => fail('it took too long'), milliseconds);
    socket.on('data', function take(chunk: Buffer) {
      const end = chunk.indexOf(LF);
      length += chunk.length;
      if (length > maxBytes) return fail('its message is too large');
      chunks.push(end < 0 ? chunk : chunk.subarray(0, end));
      if (end < 0) return;
      socket.off('data', take);
      resolve(Buffer.concat(chunks).toString());
    });
    socket.on('close', () => fail('it closed the connection'));
    socket.on('error', (error) => {
      if (errorCode(error) === 'ECONNREFUSED' || errorCode(error) === 'ENOENT') fail('it has died', DeadSocket);
      else fail(describeError(error));
    });
  }).finally(() => clearTimeout(timer));
}

export async function exchangeOverSocket(path: string, request: string, milliseconds: number): Promise<string> {
  const stats = ignoringSystemErrors(() => lstatSync(path));
  if (!isPrivateFolder(dirname(path)) || !stats?.isSocket() || stats.uid !== USER_ID)
    throw new WatcherFailure(`${path} is not a private socket of this user`);
  const socket = connect(path);
  try {
    socket.write(`${request}\n`);
    return await readLine(socket, MAX_REPLY_BYTES, milliseconds);
  } finally {
    socket.destroy();
  }
}
