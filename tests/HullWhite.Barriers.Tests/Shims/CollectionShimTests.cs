using System.Reflection;
using System.Runtime.Versioning;
using HullWhite.Barriers.Shims;

namespace HullWhite.Barriers.Tests.Shims;

public class CollectionShimTests
{
    private static readonly int[] Items = [3, 1, 4, 1, 5, 9, 2];

    [Fact]
    public void TheStandardBuildIsUnderTestAndShowsNoShim()
    {
        Assembly library = typeof(BarrierPricer).Assembly;
        string? framework = library.GetCustomAttribute<TargetFrameworkAttribute>()?.FrameworkName;
        Assert.Equal(".NETStandard,Version=v2.0", framework);
        Assert.Equal(
            ["HullWhite.Barriers", "HullWhite.Barriers.Heat"],
            Enumerable.Order(library.GetExportedTypes().Select(type => type.Namespace).Distinct()));
    }

    [Fact]
    public void QueriesGiveTheSameItems()
    {
        Assert.Equal(Enumerable.Order(Items), CollectionShims.Order(Items));
        Assert.Equal(Enumerable.Zip(Items, Items[2..]), CollectionShims.Zip(Items, Items[2..]));
        Assert.All(Items.Append(Items.Length), size =>
            Assert.Equal(Enumerable.Chunk(Items, size), CollectionShims.Chunk(Items, size)));
    }

    [Fact]
    public void OnlyACollectionIsCounted()
    {
        Assert.True(CollectionShims.TryGetNonEnumeratedCount(new Queue<int>(Items), out int count));
        Assert.Equal(Items.Length, count);
        Assert.False(CollectionShims.TryGetNonEnumeratedCount(Items.Where(item => item > 1), out count));
        Assert.Equal(0, count);
    }

    [Fact]
    public void AMissingKeyGivesTheDefault()
    {
        Dictionary<int, string> entries = new() { [1] = "one" };
        Assert.Equal("one", CollectionShims.GetValueOrDefault(entries, 1));
        Assert.Null(CollectionShims.GetValueOrDefault(entries, 2));
    }

    [Fact]
    public void AListIsChangedThroughItsSpan()
    {
        List<int> list = new(capacity: 100);
        SpanShims.AddRange(list, Items);
        SpanShims.Sort(CollectionsMarshal.AsSpan(list), (a, b) => b.CompareTo(a));
        Assert.Equal(Enumerable.OrderDescending(Items), list);
        Assert.True(CollectionsMarshal.AsSpan<int>(null).IsEmpty);
    }

    [Fact]
    public void BadArgumentsAreFound()
    {
        object? curve = null;
        Assert.Throws<ArgumentNullException>(nameof(curve), () => ArgumentShims.ThrowIfNull(curve));
        Assert.True(ArgumentShims.IsDefined(PricingMethod.IntegralTransform));
        Assert.False(ArgumentShims.IsDefined((PricingMethod)(-1)));
    }
}
