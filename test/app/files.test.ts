import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import type { MapName } from 'mortise';
import { App, AppModule } from 'mortise/app';
import { configError, configFaults, isolateSources, writeFiles } from '../support/config.js';

isolateSources();

class Root {
  title = '';
  pageSize: number & MapName<'page_size'> = 10;
  extra?: unknown;
}
class Mail {
  from = 'shop';
}

function appOf(json: string | Uint8Array) {
  writeFiles({ 'c.json': json });
  const outer = new AppModule({ name: 'outer', imports: [new AppModule({ name: 'mail', config: Mail })] });
  return new App({ config: Root, imports: [outer] }).loadConfigFromFile('c.json');
}

const faultsOf = (json: string | Uint8Array) => configFaults(() => appOf(json).get(Root));

describe('a JSON file', () => {
  it("has the root's options at the top and each module's under its name", () => {
    const app = appOf('// shop\n{ "$schema": "s.json", "page_size": 5, /* mail */ "mail": { "from": "me", }, }');
    assert.deepEqual([app.get(Root).pageSize, app.get(Mail).from], [5, 'me']);
  });

  it('may be named by a URL, and must exist', () => {
    writeFiles({ 'a.json': '{ "title": "a" }' });
    const read = (name: string) => new App({ config: Root }).loadConfigFromFile(pathToFileURL(name)).get(Root);
    assert.equal(read('a.json').title, 'a');
    assert.match(configFaults(() => read('b.json'))[0], /there is no file at .*b\.json/);
  });

  it('is refused for a key that nothing reads, with the nearest name', () => {
    const { message, problems } = configError(() =>
      appOf('{ "titel": 1, "mial": {}, "mail": { "form": 1 } }').get(Root),
    );
    assert.deepEqual(
      problems.map(({ source }) => source),
      ['c.json', 'c.json', 'c.json'],
    );
    for (const name of ['title', 'mail', 'from']) assert.ok(message.includes(`Did you mean "${name}"?`), name);
    assert.match(faultsOf('{ "mail": 1 }')[0], /"mail" in c.json must be an object/);
  });

  it('is refused for a key that is both an option and a module', () => {
    const app = appOf('{ "extra": {} }');
    app.appModule.addImport(new AppModule({ name: 'extra', config: Mail }));
    assert.match(configFaults(() => app.get(Root))[0], /"extra" in c.json could mean/);
  });

  it('is refused with line and cause if it cannot be parsed', () => {
    const faults = {
      '{\n"title": "hunter2"\n"extra": 1 }': 'c.json:3: comma expected',
      '{\r"title": hunter2 }': 'c.json:2: this is not JSON',
      '{\r\n"title": "C:\\data" }': 'c.json:2: a backslash in a string must be doubled',
      '{ "title": "a",\n"title": "b" }': 'c.json:2: the key "title" is given twice',
      '{ "title": "hunter2"': 'c.json:1: a } is missing',
      '[]': 'c.json:1: it must hold a JSON object',
      '': 'c.json:1: it is empty',
      ['['.repeat(100_000)]: 'c.json:1: it is nested more than 64 deep',
    };
    for (const [json, cause] of Object.entries(faults)) {
      const [fault] = faultsOf(json);
      assert.ok(fault.startsWith(`Cannot read ${cause}`) && !fault.includes('hunter2'), fault);
    }
  });

  it('changes no prototype through __proto__', () => {
    const proto = '"__proto__": { "admin": true }';
    assert.equal(faultsOf(`{ ${proto}, "mail": { ${proto} } }`).length, 2);
    assert.equal(Object.getPrototypeOf(appOf(`{ "extra": { ${proto} } }`).get(Root).extra), Object.prototype);
    assert.equal('admin' in {}, false);
  });
});

describe('a JSON variable', () => {
  const read = () => new App({ config: Root }).loadConfigFromEnv().loadConfigFromEnvVariable('APP_JSON').get(Root);

  it('may be unset, or come from the env file', () => {
    assert.equal(read().title, '');
    writeFiles({ '.env': `APP_JSON='{ "title": "a" }'` });
    assert.equal(read().title, 'a');
  });

  it('is named when it cannot be parsed', () => {
    process.env.APP_JSON = '{ title: 1 }';
    assert.match(configFaults(read)[0], /^Cannot read APP_JSON:1/);
  });
});

describe('a loader', () => {
  it('may write to its second argument, and is named in errors', () => {
    class Vault {
      load(module: { name?: string }, config: Record<string, unknown>) {
        if (module.name === 'mail') config.from = 1;
      }
    }
    assert.match(configFaults(() => appOf('{}').addConfigLoader(new Vault()).get(Root))[0], /"from".* came from Vault/);
  });

  it('cannot be asynchronous', () => {
    assert.throws(
      () =>
        appOf('{}')
          .addConfigLoader({ load: async () => ({}) })
          .get(Root),
      /returned a promise/,
    );
  });
});

describe('a file of either kind', () => {
  const kinds = [
    { name: '.env', text: '# é\nAPP_TITLE="café 😀"\nAPP_PAGE_SIZE=5\n' },
    { name: 'c.json', text: '{ // é\n"title": "café 😀",\n"page_size": 5 }\n' },
  ];
  const read = (name: string, content: string | Uint8Array) => {
    writeFiles({ [name]: content });
    const app = new App({ config: Root });
    return (name === '.env' ? app.loadConfigFromEnv() : app.loadConfigFromFile(name)).get(Root);
  };

  it('reads the same in UTF-8 and UTF-16, with or without a mark, and with any line ending', () => {
    for (const { name, text } of kinds) {
      for (const ending of ['\n', '\r\n', '\r']) {
        for (const saved of ['', '\ufeff'].map((mark) => mark + text.replaceAll('\n', ending))) {
          for (const bytes of [
            Buffer.from(saved),
            Buffer.from(saved, 'utf16le'),
            Buffer.from(saved, 'utf16le').swap16(),
          ]) {
            const { title, pageSize } = read(name, bytes);
            assert.deepEqual([title, pageSize], ['café 😀', 5]);
          }
        }
      }
    }
  });

  it('is refused in a legacy code page or in mixed encodings, with the line', () => {
    for (const { name, text } of kinds) {
      const legacy = Buffer.from(text.replace('é', 'e').replace('😀', ''), 'latin1');
      assert.deepEqual(
        configFaults(() => read(name, legacy)),
        [`Cannot read ${name}:2: it is not valid UTF-8.`],
      );
      const mixed = Buffer.concat([Buffer.from(text), Buffer.from('A=1', 'utf16le')]);
      assert.match(configFaults(() => read(name, mixed))[0], /:4: it holds a NUL character/);
    }
  });

  it('may have 1 MiB and no more', () => {
    for (const { name, text } of kinds) {
      const padded = (size: number) => text + ' '.repeat(size - Buffer.byteLength(text));
      assert.equal(read(name, padded(2 ** 20)).pageSize, 5);
      assert.match(configFaults(() => read(name, padded(2 ** 20 + 1)))[0], /larger than the limit of 1 MiB/);
    }
  });
});

describe('any values survive a round trip', () => {
  class Everything {
    text!: string;
    count!: number;
    flag!: boolean;
    big!: bigint;
    at!: Date;
    mode!: 'auto' | 3;
    limit!: number | null;
    words!: string[];
    pair!: [number, string];
    table!: Record<string, number>;
    group!: { innerText: string };
  }
  // The environment cannot hold NUL, and JSON has no -0.
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' })).filter((value) => !value.includes('\0'));
  const count = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const plain = { noNullPrototype: true };
  const everything = fc.record(
    {
      text,
      count,
      flag: fc.boolean(),
      big: fc.bigInt(),
      at: fc.date({ noInvalidDate: true }),
      mode: fc.constantFrom('auto', 3),
      limit: fc.option(count),
      words: fc.array(text),
      pair: fc.tuple(count, text),
      table: fc.dictionary(
        text.filter((key) => key !== '__proto__'),
        count,
        plain,
      ),
      group: fc.record({ innerText: text }, plain),
    },
    plain,
  );
  const json = (value: unknown) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part));
  const variables = ({ group, ...rest }: Record<string, any>) =>
    Object.entries({ ...rest, group_inner_text: group.innerText, at: rest.at.toISOString() }).map(([name, value]) => [
      `APP_${name.toUpperCase()}`,
      typeof value === 'object' ? json(value) : `${value}`,
    ]);
  const survive = (load: (app: App, values: object) => App) => {
    const holds = fc.property(everything, (values) => {
      assert.deepEqual({ ...load(new App({ config: Everything }), values).get(Everything) }, values);
    });
    fc.assert(holds, { seed: 3, numRuns: 200 });
  };

  it('through the environment', () => {
    survive((app, values) => {
      Object.assign(process.env, Object.fromEntries(variables(values)));
      return app.loadConfigFromEnv();
    });
  });

  it('through an env file, in a kind of quote that they lack', () => {
    survive((app, values) => {
      const lines = variables(values).map(([name, value]) => {
        const quote = ["'", '`'].find((kind) => !value.includes(kind));
        fc.pre(quote !== undefined && !value.includes('\r'));
        return `${name}=${quote}${value}${quote}`;
      });
      writeFiles({ '.env': lines.join('\n') });
      return app.loadConfigFromEnv();
    });
  });

  it('through a JSON file', () => {
    survive((app, values) => {
      writeFiles({ 'c.json': json(values) });
      return app.loadConfigFromFile('c.json');
    });
  });
});
