package org.auspex.runtime.data;

import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;

/** Makes folders that only their owner can enter. */
public final class OwnerOnly {
    private OwnerOnly() {}

    /**
     * Given at creation, unlike a later change of mode, these leave the folder the setgid bit that it inherits. Where there
     * are no modes, the folder has its parent's access list.
     */
    public static FileAttribute<?>[] attributes(Path folder) {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))
                }
                : new FileAttribute<?>[0];
    }
}
