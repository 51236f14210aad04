package org.gramsteer.backend.simd.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.gramsteer.spi.Block;
import org.junit.jupiter.api.Test;

class BlockPoolTest {
    private final BlockPool pool = new BlockPool();

    @Test
    void handsOutAClosedBlockOnceAndOnlyInItsShape() {
        Block block = pool.take(3, 2);
        block.close();
        block.close();
        assertNotSame(block, pool.take(2, 3));
        assertSame(block, pool.take(3, 2));
        block.view(0, 2).close();
        assertNotSame(block, pool.take(3, 2));
    }

    @Test
    void aBlockStaysWithTheThreadThatClosedIt() {
        Block block = pool.take(3, 2);
        CompletableFuture<Block> again = CompletableFuture.supplyAsync(
                () -> {
                    block.close();
                    return pool.take(3, 2);
                },
                task -> new Thread(task).start());
        assertSame(block, again.join());
        assertNotSame(block, pool.take(3, 2));
    }

    @Test
    void keepsBoundedMemoryAndAnyNumberOfShapesApart() {
        List<ColumnBlock> blocks =
                Stream.generate(() -> pool.take(1000, 100)).limit(50).toList();
        blocks.forEach(Block::close);
        long kept = Stream.generate(() -> pool.take(1000, 100))
                .limit(50)
                .filter(blocks::contains)
                .count();
        assertTrue(kept > 0 && kept * 800_000 <= 16 << 20, kept + " blocks were kept");
        for (int i = 0; i < 300; i++) {
            try (Block block = pool.take(i % 70, 1)) {
                assertEquals(i % 70, block.rows());
            }
        }
    }

    @Test
    void keepsNothingOnceClosed() {
        Block early = pool.take(3, 2);
        Block late = pool.take(3, 2);
        early.close();
        pool.close();
        late.close();
        Block next = pool.take(3, 2);
        assertNotSame(early, next);
        assertNotSame(late, next);
    }
}
