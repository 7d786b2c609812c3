package org.eigenpeel.prelink;

import static org.objectweb.asm.Opcodes.F_NEW;

import java.lang.runtime.ObjectMethods;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** A record's {@code equals} and {@code hashCode}, with the results that {@link ObjectMethods} gives. */
final class RecordMethods {
    private static final Type OBJECTS = Type.getType(Objects.class);

    private final Type self;
    private final List<Handle> fields;

    /** The {@code constants} are those of {@link ObjectMethods#bootstrap}. */
    RecordMethods(Type self, Object[] constants) {
        this.self = self;
        fields = Arrays.stream(constants).skip(2).map(Handle.class::cast).toList();
    }

    static boolean replace(Handle bootstrap, Method site) {
        return bootstrap.getOwner().equals(Type.getInternalName(ObjectMethods.class))
                && !site.getName().equals("toString");
    }

    /** The code leaves its result on the stack. */
    void write(Method site, GeneratorAdapter code) {
        if (site.getName().equals("equals")) {
            writeEquals(code);
        } else {
            writeHashCode(code);
        }
    }

    private void writeEquals(GeneratorAdapter code) {
        Label different = code.newLabel();
        code.loadArg(1);
        code.instanceOf(self);
        code.ifZCmp(GeneratorAdapter.EQ, different);
        for (Handle field : fields) {
            loadBoxed(code, 0, field);
            loadBoxed(code, 1, field);
            code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
            code.ifZCmp(GeneratorAdapter.EQ, different);
        }
        code.push(true);
        code.returnValue();
        code.mark(different);
        code.visitFrame(F_NEW, 0, new Object[0], 0, new Object[0]);
        code.push(false);
    }

    private void writeHashCode(GeneratorAdapter code) {
        code.push(0);
        for (Handle field : fields) {
            code.push(31);
            code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
            loadBoxed(code, 0, field);
            code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
            code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
        }
    }

    /** A record compares and hashes a primitive as its box does, NaN and −0 included. */
    private void loadBoxed(GeneratorAdapter code, int argument, Handle field) {
        Type type = Type.getType(field.getDesc());
        code.loadArg(argument);
        code.checkCast(self);
        code.getField(self, field.getName(), type);
        code.valueOf(type);
    }
}
