// tsyringe refuses to load before the reflect polyfill, so the kernel gets it through this file alone.
import 'reflect-metadata/lite';

export { container, inject, injectable, Lifecycle, type DependencyContainer, type InjectionToken } from 'tsyringe';
