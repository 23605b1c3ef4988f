// Run it with: npx mortise run examples/service-provider/main.ts
import { announce, balanceOf, openAccount, total, transfer } from './bank.js';
import { wiring } from './wiring.js';

await using services = wiring.build();

openAccount(services, 'Ada', 10);
openAccount(services, 'Bo', 0.1);
transfer(services, 'Ada', 'Bo', 0.2);

const balances = [balanceOf(services, 'Ada'), balanceOf(services, 'Bo')];
announce(services, `${balances.join(' + ')} = ${total(services, balances)}`);
