using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>
/// Views of memory whose range is known to be good. A panel makes about a hundred, and the framework's checks on each
/// would cost more than its arithmetic.
/// </summary>
internal static class Spans
{
    /// <summary>The vector that starts some whole vectors after a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> numbers, int index, int vectors) => Unsafe.Add(
        ref Unsafe.As<double, Vector<double>>(ref Unsafe.Add(ref MemoryMarshal.GetReference(numbers), (uint)index)),
        vectors);

#if NET // .NET Standard 2.0 has checked forms of these two, among the shims.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Unchecked(double[] array, int start, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)start), length);

    /// <summary>As many whole items as the same memory holds. One size is a multiple of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TTo> Cast<TFrom, TTo>(ReadOnlySpan<TFrom> span)
        where TFrom : unmanaged
        where TTo : unmanaged
    {
        uint from = (uint)Unsafe.SizeOf<TFrom>(), to = (uint)Unsafe.SizeOf<TTo>();
        uint length = from >= to ? (uint)span.Length * (from / to) : (uint)span.Length / (to / from);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<TFrom, TTo>(ref MemoryMarshal.GetReference(span)), (int)length);
    }
#endif

    /// <summary>
    /// How many numbers to skip so that vectors do not straddle cache lines. It stays true for an array that is too
    /// large for the collector to move, and is harmless otherwise.
    /// </summary>
    public static int ToAlignment(double[] array)
    {
        long address = (long)Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref array[0]);
        return (int)(-address / sizeof(double) & (Lanes.Width - 1));
    }
}
