export * from '@bautin/equations/test-models';
