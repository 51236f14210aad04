package org.gramsteer.testkit;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Puts one fault into a sound implementation. */
final class Faults {
    private Faults() {}

    /** Stands in for a method. It may change the arguments before it runs the sound one, or not run that at all. */
    @FunctionalInterface
    interface Fault {
        Object call(Object[] arguments, Supplier<Object> sound);
    }

    /** Changes one argument. */
    @SuppressWarnings("unchecked")
    static <A> Fault argument(int index, UnaryOperator<A> change) {
        return (arguments, sound) -> {
            arguments[index] = change.apply((A) arguments[index]);
            return sound.get();
        };
    }

    /** Changes the result. */
    @SuppressWarnings("unchecked")
    static <R> Fault result(UnaryOperator<R> change) {
        return (arguments, sound) -> change.apply((R) sound.get());
    }

    static <T> T with(Class<T> type, T sound, String name, Fault fault) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Supplier<Object> call = () -> {
                        try {
                            return method.invoke(sound, arguments);
                        } catch (InvocationTargetException e) {
                            if (e.getCause() instanceof Error error) {
                                throw error;
                            }
                            throw (RuntimeException) e.getCause();
                        } catch (IllegalAccessException e) {
                            throw new IllegalStateException(e);
                        }
                    };
                    return method.getName().equals(name) ? fault.call(arguments, call) : call.get();
                }));
    }
}
