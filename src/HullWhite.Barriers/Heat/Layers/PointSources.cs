using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A growing list of point sinks: a clock, a place, and one weight for each right-hand side. Its spans are padded to whole vectors.</summary>
internal sealed class PointSources(int channels, Arena arena)
{
    private ArraySegment<double> _storage = ArraySegment<double>.Empty;
    private readonly ArraySegment<double> _scratch = arena.Take(Chebyshev.MaxPoints * Lanes.Padded(GaussRule.Sixteen.Count));
    private int _capacity;

    public int Channels => channels;

    public int Count { get; private set; }

    public Span<double> Clocks => Row(0);

    public Span<double> Places => Row(1);

    /// <summary>Room for a basis at the nodes of one rule.</summary>
    public Span<Vector<double>> Scratch => Lanes.Of(_scratch.AsSpan());

    public Span<double> Weights(int channel) => Row(2 + channel);

    /// <summary>Drops every point from <paramref name="count"/> on.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>Makes room for more points, and for whole vectors written from the first of them, whose index it returns.</summary>
    public int Extend(int count)
    {
        if (Count + count + 2 * Lanes.Width > _capacity)
        {
            int capacity = Lanes.Padded(2 * (Count + count) + 96);
            ArraySegment<double> storage = arena.Take((2 + channels) * capacity);
            for (int row = 0; row < 2 + channels && Count > 0; row++)
            {
                Row(row).CopyTo(storage.AsSpan(row * capacity));
            }

            (_storage, _capacity) = (storage, capacity);
        }

        Count += count;
        return Count - count;
    }

    /// <summary>Appends some points of a list (this one too), measuring their clocks from <paramref name="origin"/>.</summary>
    public void Append(PointSources other, int start, int count, double origin)
    {
        if (count > 0)
        {
            int first = Extend(count);
            for (int row = 0; row < 2 + channels; row++)
            {
                other.Row(row).Slice(start, count).CopyTo(Row(row)[first..]);
            }

            foreach (ref Vector<double> clocks in Lanes.Of(Clocks.Slice(first, origin == 0 ? 0 : Lanes.Padded(count))))
            {
                clocks -= Vector.Create(origin);
            }
        }
    }

    /// <summary>Fills the last vector with weightless copies of the last point. Returns the padded count.</summary>
    public int Pad()
    {
        int padded = Lanes.Padded(Count);
        for (int row = 0; row < 2 + channels && padded > Count; row++)
        {
            Row(row)[Count..padded].Fill(row < 2 ? Row(row)[Count - 1] : 0);
        }

        return padded;
    }

    private Span<double> Row(int row) => _storage.AsSpan(row * _capacity, _capacity);
}
