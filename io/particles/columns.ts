// Rows whose columns come in any order. They go by the names of a LAMMPS dump; extended XYZ is renamed to those.
import { sphereVolume } from '../../src/model/pair.js';
import { Role, type Box, type Vector3 } from '../../src/model/particles.js';
import type { Row } from './collector.js';
import { LineError, numberOf, positiveNumberOf, wholeNumberOf, words } from './lines.js';

type Getter<Value> = (values: string[]) => Value;

/** `advice` says how to add a column in this format. The rows are numbered from 1 if they have no ids. */
export function rowReader(names: string[], box: Box, advice: string): (line: string, index: number) => Row {
  const column = <Value>(name: string, read: (word: string, what: string) => Value): Getter<Value> | undefined => {
    const at = names.indexOf(name);
    if (at !== names.lastIndexOf(name)) throw new LineError(`there are two columns for ${name}. Keep one.`);
    return at < 0 ? undefined : (values) => read(values[at], name);
  };
  const whole = (name: string, least: number, most?: number): Getter<number> | undefined =>
    column(name, (word, what) => wholeNumberOf(word, what, least, most));
  const vector = (part: (axis: string, index: number) => Getter<number> | undefined): Getter<Vector3> => {
    const [x, y, z] = [...'xyz'].map(part);
    return (values) => [x?.(values) ?? 0, y?.(values) ?? 0, z?.(values) ?? 0];
  };
  const coordinates = [...'xyz'].map((axis) => {
    const name = ['u', '', 'su', 's'].map((suffix) => axis + suffix).find((each) => names.includes(each));
    if (!name) throw new LineError(`there is no column of ${axis} coordinates. ${advice}`);
    return name;
  });
  const position = vector((_, axis) =>
    column(coordinates[axis], (word, what) =>
      what.includes('s') ? box.origin[axis] + numberOf(word, what) * box.size[axis] : numberOf(word, what),
    ),
  );
  const image = vector((name, axis) => (coordinates[axis].endsWith('u') ? undefined : whole(`i${name}`, -(2 ** 31))));
  const radius = column('radius', positiveNumberOf) ?? column('diameter', (word, what) => positiveNumberOf(word, what) / 2);
  if (!radius) throw new LineError(`there is no column of radii or diameters. ${advice}`);
  const [mass, density] = [column('mass', positiveNumberOf), column('density', positiveNumberOf)];
  const fromMomentum = names.includes('px') && !names.includes('vx');
  if (fromMomentum && !mass) throw new LineError(`there are momenta but no masses, so the velocities are not known. ${advice}`);
  const motion = vector((axis) => column((fromMomentum ? 'p' : 'v') + axis, numberOf));
  const angularVelocity = vector((axis) => column(`omega${axis}`, numberOf));
  const species = new Map<string, number>();
  const typeOfSpecies = (word: string): number => {
    if (!species.has(word)) species.set(word, species.size + 1);
    return wholeNumberOf(/^\d+$/.test(word) ? word : String(species.get(word)), 'the type', 1, 255);
  };
  const type = whole('type', 1, 255) ?? column('element', typeOfSpecies);
  const [id, material, role] = [whole('id', 1), whole('material_index', 0, 255), whole('role', 0, Role.upperWall)];

  return (line, index) => {
    const values = words(line);
    if (values.length !== names.length)
      throw new LineError(`this row has ${values.length} columns, and the header names ${names.length}.`);
    const size = radius(values);
    const weight = mass?.(values) ?? (density?.(values) ?? 0) * sphereVolume(size);
    return {
      id: id?.(values) ?? index + 1,
      type: type?.(values) ?? 1,
      position: position(values),
      image: image(values),
      velocity: fromMomentum ? (motion(values).map((part) => part / weight) as Vector3) : motion(values),
      angularVelocity: angularVelocity(values),
      radius: size,
      mass: weight,
      material: material?.(values),
      role: role?.(values),
    };
  };
}

export function cutOff(frame: number): LineError {
  const advice = frame > 0 ? ` The frame before it is whole: set specimen.frame = ${frame - 1}.` : '';
  return new LineError(
    `frame ${frame} has fewer rows than its header announces: the file was cut off, or the count is wrong.${advice}`,
  );
}

export function overlong(frame: number): LineError {
  return new LineError(`frame ${frame} has more rows than its header announces. Correct the count.`);
}
