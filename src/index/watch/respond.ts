import { describeError } from '../../base/errors.js';
import { MAX_REPLY_BYTES, parseRequest, type Reply } from '../query/watcher-client/protocol.js';
import type { Watcher } from './watcher.js';

/** The reply to a request, both as text. It never rejects. */
export async function respond(watcher: Watcher, text: string): Promise<string> {
  const refusal = (reason: string): string => JSON.stringify({ kind: 'refusal', reason } satisfies Reply);
  const request = parseRequest(text);
  if (request === undefined) return refusal('it is of another version, or the request is malformed');
  try {
    const reply = JSON.stringify(request.kind === 'list' ? await watcher.list(request) : watcher.status());
    if (request.kind === 'stop') await watcher.close();
    return reply.length < MAX_REPLY_BYTES ? reply : refusal('the reply would be too large');
  } catch (error) {
    return refusal(describeError(error));
  }
}
