import type { Refusal } from '../limits/refusal.ts';

/** JSON-RPC 2.0 §5.1 leaves the codes from this one down to the server. */
const serverError = -32000;

/** A refusal as an MCP client reads it. This stands apart so that it can be had without loading the SDK. */
export function rpcError({ status, message, headers }: Refusal, code = serverError): Response {
  return Response.json({ jsonrpc: '2.0', id: null, error: { code, message } }, { status, headers });
}
