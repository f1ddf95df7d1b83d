// The package is pinned: its 1.6.0, the first with types, crashes Node 20 as it loads.
declare module "fs-native-extensions" {
  export function tryLock(fileDescriptor: number): boolean;
}
