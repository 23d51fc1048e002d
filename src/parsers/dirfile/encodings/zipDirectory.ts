import type { Disk } from '../../../io/disk';
import type { InputFile, ZipMember } from '../../../io/inputFile';
import { listedMembers, walkMembers } from '../../../io/zip/directory';

export interface ZipDirectory {
  members: Map<string, ZipMember>;
  /** Whether the archive's own directory is lost, so that members were found by walking it. */
  cut: boolean;
}

export async function readZipDirectory(file: InputFile, disk: Disk): Promise<ZipDirectory> {
  const zip = {
    size: await disk.size(file),
    read: (offset: number, length: number) => disk.read(file, offset, length),
  };
  const listed = await listedMembers(zip);
  const members = new Map(listed?.map((member) => [member.name, member]));
  if (!listed) for await (const member of walkMembers(zip)) members.set(member.name, member);
  return { members, cut: !listed };
}
