// A CommonJS loader over modules that the host has compiled, and whose imports it has resolved.

type Exports = Record<string, unknown>;
type Module = { exports: Exports };
type Body = (exports: Exports, require: (specifier: string) => Exports, module: Module) => void;

const definitions = new Map<string, { imports: Record<string, string>; body: Body }>();
const loaded = new Map<string, Module>();

export function define(path: string, imports: Record<string, string>, body: Body): void {
  definitions.set(path, { imports, body });
}

export function provide(path: string, exports: object): void {
  loaded.set(path, { exports: exports as Exports });
}

export function load(path: string): Exports {
  if (!loaded.has(path)) {
    const { imports, body } = definitions.get(path)!;
    const module: Module = { exports: {} };
    // Registered before it runs, so that two modules can import each other.
    loaded.set(path, module);
    const require = (specifier: string): Exports => {
      if (Object.hasOwn(imports, specifier)) return load(imports[specifier]!);
      throw new Error(`"${specifier}" is not part of the submission`);
    };
    body(module.exports, require, module);
  }
  return loaded.get(path)!.exports;
}
