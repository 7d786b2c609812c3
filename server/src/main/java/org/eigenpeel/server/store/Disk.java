package org.eigenpeel.server.store;

/** The former name of {@link StoreFiles}. */
final class Disk {
    static final int FORMAT_VERSION = StoreFiles.FORMAT_VERSION;

    private Disk() {}
}
