// A small HTTP service with OpenTelemetry's spans. `GET /orders` lists the orders with their items, and writes an audit
// record. It has two faults that can be switched on, and neither shows in its answer.
import { SpanKind, type Tracer } from '@opentelemetry/api';
import { createServer, type Server } from 'node:http';
import { setImmediate as roundTrip } from 'node:timers/promises';

export interface Faults {
  /** Asks for the items of each order by itself. */
  readonly queryInLoop?: boolean;
  /** Answers without waiting for the audit record. */
  readonly forgottenAwait?: boolean;
}

/** Where audit records go. */
export type AuditLog = (entry: string) => Promise<void>;

const ORDERS = [1, 2, 3, 4, 5, 6, 7, 8];
const ITEMS = ORDERS.map((order) => ({ order, item: `item ${order}` }));

export function createService(tracer: Tracer, audit: AuditLog, faults: Faults = {}): Server {
  const traced = <T>(
    name: string,
    kind: SpanKind,
    attributes: Record<string, string>,
    work: () => Promise<T>,
  ): Promise<T> => tracer.startActiveSpan(name, { kind, attributes }, (span) => work().finally(() => span.end()));

  const query = <T>(text: string, rows: T[]): Promise<T[]> =>
    traced('query', SpanKind.CLIENT, { 'db.query.text': text }, () => roundTrip(rows));

  async function itemsOf(orders: number[]): Promise<typeof ITEMS> {
    if (!faults.queryInLoop) return query('SELECT * FROM items WHERE order IN (?)', ITEMS);
    const items: typeof ITEMS = [];
    for (const id of orders)
      items.push(
        ...(await query(
          'SELECT * FROM items WHERE order = ?',
          ITEMS.filter(({ order }) => order === id),
        )),
      );
    return items;
  }

  async function listOrders(): Promise<string> {
    const items = await itemsOf(await query('SELECT id FROM orders', ORDERS));
    const audited = traced('audit', SpanKind.CLIENT, {}, () => audit('orders were listed'));
    if (!faults.forgottenAwait) await audited;
    return JSON.stringify(items);
  }

  return createServer(({ method, url }, response) => {
    if (method !== 'GET' || url !== '/orders') return void response.writeHead(404).end();
    traced('GET /orders', SpanKind.SERVER, { 'http.route': url }, listOrders).then(
      (body) => response.writeHead(200, { 'content-type': 'application/json' }).end(body),
      () => response.writeHead(500).end(),
    );
  });
}
