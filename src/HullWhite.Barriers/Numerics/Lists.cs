using System.Diagnostics.CodeAnalysis;
using static System.FormattableString;

namespace HullWhite.Barriers.Numerics;

/// <summary>Copies a caller's sequence, which may be lazy or endless, without reading far past a limit.</summary>
internal static class Lists
{
    /// <summary>A limit on input: the trades in a book, the quotes in a fit, or the pieces of a payoff.</summary>
    public const int MostTrades = 50_000_000;

    // A limit on input: a sequence that cannot tell its length must be read to be refused, which must not fill the
    // memory.
    private const int MostOfUnknownLength = 2_000_000;

    public static T[] Copy<T>(
        [NotNull] IEnumerable<T>? items, int limit, string name, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(items, name);
        cancellation.ThrowIfCancellationRequested();
        bool isCounted = items.TryGetNonEnumeratedCount(out int count);
        if (count > limit)
        {
            throw new ArgumentException(Invariant($"{name} has {count} entries, but the limit is {limit}."), name);
        }

        if (items is Array or List<T>)
        {
            return [.. items];
        }

        int most = isCounted ? limit : Math.Min(limit, MostOfUnknownLength);
        List<T> copy = new(count);
        foreach (T item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            if (copy.Count == most)
            {
                string kind = most < limit ? " for a sequence that cannot tell its length. Pass an array" : "";
                throw new ArgumentException(
                    Invariant($"{name} has more than {most} entries, which is the limit{kind}."), name);
            }

            copy.Add(item);
        }

        return [.. copy];
    }
}
