package org.eigenpeel.prelink;

import static java.lang.invoke.LambdaMetafactory.FLAG_BRIDGES;
import static java.lang.invoke.LambdaMetafactory.FLAG_MARKERS;
import static java.lang.invoke.LambdaMetafactory.FLAG_SERIALIZABLE;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.V1_8;

import java.io.Serializable;
import java.lang.invoke.LambdaMetafactory;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** The class that {@link LambdaMetafactory} would make for one call site. */
final class LambdaClass {
    /** The static method that takes the captured values and gives an instance. */
    static final String FACTORY = "of$";

    private static final Type OBJECT = Type.getType(Object.class);
    private static final String ONLY_INSTANCE = "INSTANCE";

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final Type self;
    private final Method site;
    private final Type[] captured;
    private final Type[] declared;
    private final Set<Type> interfaces = new LinkedHashSet<>();
    private final Set<Type> signatures = new LinkedHashSet<>();

    /** The {@code constants} are those of {@link LambdaMetafactory#altMetafactory}, or their first three. */
    LambdaClass(Type self, Method site, Object[] constants) {
        this.self = self;
        this.site = site;
        captured = site.getArgumentTypes();
        declared = ((Type) constants[2]).getArgumentTypes();
        interfaces.add(site.getReturnType());
        signatures.add((Type) constants[0]);
        Iterator<Object> rest = List.of(constants).listIterator(3);
        int flags = rest.hasNext() ? (Integer) rest.next() : 0;
        if ((flags & FLAG_SERIALIZABLE) != 0) {
            interfaces.add(Type.getType(Serializable.class));
        }
        if ((flags & FLAG_MARKERS) != 0) {
            takeCounted(rest, interfaces);
        }
        if ((flags & FLAG_BRIDGES) != 0) {
            takeCounted(rest, signatures);
        }
    }

    static boolean replaces(Handle bootstrap) {
        return bootstrap.getOwner().equals(Type.getInternalName(LambdaMetafactory.class));
    }

    private static void takeCounted(Iterator<Object> constants, Set<Type> into) {
        for (int left = (Integer) constants.next(); left > 0; left--) {
            into.add((Type) constants.next());
        }
    }

    byte[] calling(Target target) {
        writer.visit(
                V1_8,
                ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC,
                self.getInternalName(),
                null,
                OBJECT.getInternalName(),
                interfaces.stream().map(Type::getInternalName).toArray(String[]::new));
        method(ACC_PRIVATE, constructor(), this::storeCaptured);
        Method factory = new Method(FACTORY, site.getDescriptor());
        if (captured.length > 0) {
            method(ACC_STATIC, factory, this::construct);
        } else {
            writer.visitField(ACC_PRIVATE | ACC_STATIC | ACC_FINAL, ONLY_INSTANCE, self.getDescriptor(), null, null);
            method(ACC_STATIC, Method.getMethod("void <clinit>()"), code -> {
                construct(code);
                code.putStatic(self, ONLY_INSTANCE, self);
            });
            method(ACC_STATIC, factory, code -> code.getStatic(self, ONLY_INSTANCE, self));
        }
        for (Type signature : signatures) {
            method(ACC_PUBLIC, new Method(site.getName(), signature.getDescriptor()), code -> forward(code, target));
        }
        return writer.toByteArray();
    }

    private void method(int access, Method method, Consumer<GeneratorAdapter> body) {
        GeneratorAdapter code = new GeneratorAdapter(access, method, null, null, writer);
        body.accept(code);
        code.returnValue();
        code.endMethod();
    }

    private Method constructor() {
        return new Method("<init>", Type.VOID_TYPE, captured);
    }

    private static String field(int index) {
        return "captured" + index;
    }

    private void storeCaptured(GeneratorAdapter code) {
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int i = 0; i < captured.length; i++) {
            writer.visitField(ACC_PRIVATE | ACC_FINAL, field(i), captured[i].getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(i);
            code.putField(self, field(i), captured[i]);
        }
    }

    private void construct(GeneratorAdapter code) {
        code.newInstance(self);
        code.dup();
        code.loadArgs();
        code.invokeConstructor(self, constructor());
    }

    private void forward(GeneratorAdapter code, Target target) {
        for (int i = 0; i < captured.length; i++) {
            code.loadThis();
            code.getField(self, field(i), captured[i]);
        }
        Type[] given = code.getArgumentTypes();
        Type[] wanted = target.helper().getArgumentTypes();
        for (int i = 0; i < given.length; i++) {
            code.loadArg(i);
            Conversions.write(code, given[i], declared[i]);
            Conversions.write(code, declared[i], wanted[captured.length + i]);
        }
        target.callHelper(code);
        Conversions.write(code, target.helper().getReturnType(), code.getReturnType());
    }
}
