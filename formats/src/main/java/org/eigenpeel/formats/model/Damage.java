package org.eigenpeel.formats.model;

/** What is wrong inside a model folder. {@link ModelFolder} adds which folder, and the way out. */
final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Damage(String message) {
        super(message);
    }
}
