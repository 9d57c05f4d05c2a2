/** `faint` is for what only shows that something was left out. */
export type Emphasis = 'plain' | 'marked' | 'faint';

export interface PictureNode {
  readonly id: number | string;
  /** Small print above the lines, such as the steps that visit a state. */
  readonly above?: string;
  readonly lines: readonly string[];
  readonly below?: string;
  readonly emphasis: Emphasis;
  readonly initial?: boolean;
}

export interface PictureEdge {
  readonly from: PictureNode['id'];
  readonly to: PictureNode['id'];
  readonly label?: string;
  /** It has no say in which row a node gets. */
  readonly isLoose?: boolean;
  readonly emphasis: Emphasis;
}

/** A graph to be drawn. Its texts are raw: whoever writes it out escapes them. */
export interface Picture {
  readonly title?: string;
  readonly caption: string;
  readonly direction: 'LR' | 'TB';
  readonly nodes: readonly PictureNode[];
  readonly edges: readonly PictureEdge[];
}
