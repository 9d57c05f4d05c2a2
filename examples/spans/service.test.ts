import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import '@tensekit/jest';
import { once } from 'node:events';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { createService } from './service';

const FEW_QUERIES = 'kind = server -> count<descendant>(query) <= 3';
// The SDK takes a span's start from a clock of whole milliseconds, so its end may be off by one.
const NOTHING_OUTLIVES = 'let x. [parent] x.end <= end + 1ms';

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();
afterAll(() => provider.shutdown());

/** The spans of one real request. */
async function spansOfRequest(faults) {
  exporter.reset();
  let onAnswer;
  const answered = new Promise((resolve) => (onAnswer = resolve));
  // The audit log is slow. Where nothing waits for it, it is slower than the whole request.
  const audit = () => (faults.forgottenAwait ? answered : setImmediate()).then(() => setTimeout(5));
  const server = createService(provider.getTracer('shop'), audit, faults).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const response = await fetch(`http://127.0.0.1:${server.address().port}/orders`);
  expect(await response.json()).toHaveLength(8);
  onAnswer();
  server.close().closeAllConnections();
  while (!exporter.getFinishedSpans().some(({ name }) => name === 'audit')) await setImmediate();
  return exporter.getFinishedSpans();
}

test('the service makes few queries, and waits for its calls', async () => {
  const spans = await spansOfRequest({});
  expect(spans).toSatisfyFormula(FEW_QUERIES);
  expect(spans).toSatisfyFormula(NOTHING_OUTLIVES);
  expect(spans).toSatisfyFormula('audit -> <parent> http.route = "/orders"');
});

test('a query in a loop is caught', async () => {
  const spans = await spansOfRequest({ queryInLoop: true });
  expect(() => expect(spans).toSatisfyFormula(FEW_QUERIES)).toThrow(/"GET \/orders"[^]*count<descendant>\(.*\) is 9/);
});

test('a call that outlives its request is caught', async () => {
  const spans = await spansOfRequest({ forgottenAwait: true });
  expect(() => expect(spans).toSatisfyFormula(NOTHING_OUTLIVES)).toThrow(/"audit"[^]*the parent, "GET \/orders"/);
});
