export { GALLERY, type Example } from './gallery';
