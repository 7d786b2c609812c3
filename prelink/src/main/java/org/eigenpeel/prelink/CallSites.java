package org.eigenpeel.prelink;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Turns one class's dynamic calls into static ones of the same descriptors, which leaves its stack frames valid. */
final class CallSites extends ClassVisitor {
    private final Type host;
    private final boolean isInterface;
    private final Map<String, byte[]> classes = new TreeMap<>();
    private final List<Helper> helpers = new ArrayList<>();

    /** A static method for the host, which alone may use its private members. */
    private record Helper(Method method, Consumer<GeneratorAdapter> body) {}

    private CallSites(ClassReader reader, ClassWriter writer) {
        super(ASM9, writer);
        host = Type.getObjectType(reader.getClassName());
        isInterface = (reader.getAccess() & ACC_INTERFACE) != 0;
    }

    /** The changed class and its new ones, by their internal names; none if it has nothing to link. */
    static Map<String, byte[]> link(byte[] original) {
        ClassReader reader = new ClassReader(original);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        CallSites sites = new CallSites(reader, writer);
        reader.accept(sites, 0);
        if (!sites.helpers.isEmpty()) {
            sites.classes.put(reader.getClassName(), writer.toByteArray());
        }
        return sites.classes;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
        return new MethodVisitor(ASM9, code) {
            @Override
            public void visitInvokeDynamicInsn(String called, String type, Handle bootstrap, Object... constants) {
                linkSite(new Method(called, type), bootstrap, constants, code);
            }
        };
    }

    private void linkSite(Method site, Handle bootstrap, Object[] constants, MethodVisitor code) {
        String helperName = "linked$" + helpers.size();
        if (LambdaClass.replaces(bootstrap)) {
            String name = host.getInternalName() + "$$Linked" + helpers.size();
            LambdaClass lambda = new LambdaClass(Type.getObjectType(name), site, constants);
            Target target = new Target(host, isInterface, helperName, (Handle) constants[1]);
            helpers.add(new Helper(target.helper(), target::writeHelper));
            classes.put(name, lambda.calling(target));
            code.visitMethodInsn(INVOKESTATIC, name, LambdaClass.FACTORY, site.getDescriptor(), false);
        } else if (RecordMethods.replace(bootstrap, site)) {
            RecordMethods methods = new RecordMethods(host, constants);
            helpers.add(new Helper(new Method(helperName, site.getDescriptor()), body -> methods.write(site, body)));
            code.visitMethodInsn(INVOKESTATIC, host.getInternalName(), helperName, site.getDescriptor(), false);
        } else {
            code.visitInvokeDynamicInsn(site.getName(), site.getDescriptor(), bootstrap, constants);
        }
    }

    @Override
    public void visitEnd() {
        int access = ACC_STATIC | ACC_SYNTHETIC | (isInterface ? ACC_PUBLIC : 0);
        for (Helper helper : helpers) {
            GeneratorAdapter code = new GeneratorAdapter(access, helper.method(), null, null, cv);
            helper.body().accept(code);
            code.returnValue();
            code.endMethod();
        }
        super.visitEnd();
    }
}
