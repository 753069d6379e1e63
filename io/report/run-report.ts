/** Writes report.html from what the run's folder holds, and returns its path. */
export declare function writeRunReport(directory: string): Promise<string>;
