namespace System.Runtime.CompilerServices;

/// <summary>
/// The compiler looks here, by name, for the method that takes a range of an array. This class hides the runtime's,
/// so it also passes on the one call that the compiler makes of that.
/// </summary>
[Microsoft.CodeAnalysis.Embedded]
internal static class RuntimeHelpers
{
    private static readonly Action<Array, RuntimeFieldHandle> Initialize =
        (Action<Array, RuntimeFieldHandle>)Delegate.CreateDelegate(
            typeof(Action<Array, RuntimeFieldHandle>),
            typeof(object).Assembly.GetType("System.Runtime.CompilerServices.RuntimeHelpers"),
            nameof(InitializeArray));

    public static T[] GetSubArray<T>(T[] array, Range range)
    {
        (int start, int length) = range.GetOffsetAndLength(array.Length);
        return new ReadOnlySpan<T>(array, start, length).ToArray();
    }

    public static void InitializeArray(Array array, RuntimeFieldHandle constants) => Initialize(array, constants);
}
