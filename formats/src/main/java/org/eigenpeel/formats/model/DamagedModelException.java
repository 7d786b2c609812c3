package org.eigenpeel.formats.model;

/** What is wrong inside a model folder. {@link ModelFolder} adds which folder, and the way out. */
final class DamagedModelException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DamagedModelException(String message) {
        super(message);
    }
}
