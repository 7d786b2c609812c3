package org.eigenpeel.prelink;

import static org.objectweb.asm.Opcodes.H_INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** The method or constructor that a lambda stands for. It is called through a helper in the host, as it may be private. */
record Target(Type host, boolean hostIsInterface, String helperName, Handle handle) {

    /** It takes the receiver first, if there is one. */
    Method helper() {
        Type owner = Type.getObjectType(handle.getOwner());
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(handle.getDesc())));
        if (handle.getTag() != H_INVOKESTATIC && !constructs()) {
            parameters.add(0, handle.getTag() == H_INVOKESPECIAL ? host : owner);
        }
        Type result = constructs() ? owner : Type.getReturnType(handle.getDesc());
        return new Method(helperName, result, parameters.toArray(Type[]::new));
    }

    private boolean constructs() {
        return handle.getTag() == H_NEWINVOKESPECIAL;
    }

    void writeHelper(GeneratorAdapter code) {
        if (constructs()) {
            code.newInstance(Type.getObjectType(handle.getOwner()));
            code.dup();
        }
        code.loadArgs();
        int opcode =
                switch (handle.getTag()) {
                    case H_INVOKESTATIC -> INVOKESTATIC;
                    case H_INVOKEVIRTUAL -> INVOKEVIRTUAL;
                    case H_INVOKEINTERFACE -> INVOKEINTERFACE;
                    case H_INVOKESPECIAL, H_NEWINVOKESPECIAL -> INVOKESPECIAL;
                    default -> throw new IllegalArgumentException("Not a call: " + handle);
                };
        code.visitMethodInsn(opcode, handle.getOwner(), handle.getName(), handle.getDesc(), handle.isInterface());
    }

    void callHelper(GeneratorAdapter code) {
        code.visitMethodInsn(
                INVOKESTATIC, host.getInternalName(), helperName, helper().getDescriptor(), hostIsInterface);
    }
}
