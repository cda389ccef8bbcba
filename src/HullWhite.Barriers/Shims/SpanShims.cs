using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Shims;

/// <summary>What .NET Standard 2.0 lacks for spans. It cannot make one without checking its range.</summary>
internal static class SpanShims
{
    extension(Spans)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Span<double> Unchecked(double[] array, int start, int length) => new(array, start, length);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Span<TTo> Cast<TFrom, TTo>(Span<TFrom> span)
            where TFrom : unmanaged
            where TTo : unmanaged => MemoryMarshal.Cast<TFrom, TTo>(span);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ReadOnlySpan<TTo> Cast<TFrom, TTo>(ReadOnlySpan<TFrom> span)
            where TFrom : unmanaged
            where TTo : unmanaged => MemoryMarshal.Cast<TFrom, TTo>(span);
    }

    public static void Sort<T>(this Span<T> items, Comparison<T> comparison)
    {
        T[] sorted = items.ToArray();
        Array.Sort(sorted, comparison);
        sorted.CopyTo(items);
    }

    public static void AddRange<T>(this List<T> list, params ReadOnlySpan<T> items)
    {
        foreach (T item in items)
        {
            list.Add(item);
        }
    }
}
