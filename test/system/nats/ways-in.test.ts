// The columns of test/ways-in that need a broker.
import { beforeAll } from 'vitest';
import { broker } from '../../support/broker.js';
import { testTable } from '../../ways-in/table.js';
import { gateways } from '../../ways-in/ways/gateway.js';
import { nats } from '../../ways-in/ways/nats.js';

let url = '';
beforeAll(async () => {
  ({ url } = await broker());
});

testTable([nats(() => url), ...gateways(() => url)]);
