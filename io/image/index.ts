// Pictures of particles without a browser or a GPU.
import type { Box, Particles } from '../../src/model/particles.js';

/** A Frame or a Specimen fits; spread one and add `cluster` to colour by it. */
export interface Scene {
  box: Box;
  particles: Particles;
  stress?: ArrayLike<number>;
  cluster?: ArrayLike<number>;
}
export interface Image {
  width: number;
  height: number;
  data: Uint8Array;
}
export interface RenderOptions {
  width?: number;
  height?: number;
  view?: 'front' | 'side' | 'top' | 'oblique' | { azimuth: number; elevation: number };
  /** Hides the particles whose centres lie beyond this fraction of the box. */
  cut?: { axis: 'x' | 'y' | 'z'; fraction: number };
  colour?: 'body' | 'cluster' | 'velocity' | 'stress';
  title?: string;
  caption?: string;
  /** Numbers are in no stated unit, rather than in nm, ps and GPa. */
  reduced?: boolean;
}
export declare function renderParticles(scene: Scene, options?: RenderOptions): Image;
/** Side by side, or in rows of so many columns. Label each through its `title` and `caption`. */
export declare function contactSheet(panels: readonly Image[], columns?: number): Image;
export declare function encodePng(image: Image): Uint8Array;
export declare function writePng(path: string, image: Image): Promise<void>;
export declare function writeGif(path: string, images: Iterable<Image> | AsyncIterable<Image>): Promise<void>;
