"""Many views at once, as a data loader takes them: stacked, and in forked processes."""
import multiprocessing
import threading
import unittest

import numpy as np

import diorama

SCENE = diorama.demo_scene()
SMALL = {"size": (48, 32)}


def in_a_fork(work):
    context = multiprocessing.get_context("fork")
    results = context.Queue()

    def run():
        try:
            results.put(work())
        except diorama.Error as error:
            results.put(f"{error.kind}: {error}")
    child = context.Process(target=run, daemon=True)
    child.start()
    result = results.get(timeout=120)
    child.join()
    return result


class Views(unittest.TestCase):
    def test_the_arrays_are_stacked_and_can_be_shared(self):
        views = SCENE.views(3, 1.5, elevations=(10, 40), seed=2)
        stacks = diorama.render_views(SCENE, views, labels=["depth", "ids", "flow"], **SMALL)
        self.assertEqual(stacks["color"].shape, (3, 32, 48, 4))
        for array in stacks.values():
            self.assertTrue(array.flags.c_contiguous)
            self.assertTrue(np.shares_memory(np.from_dlpack(array), array))
        self.assertEqual([one.any() for one in stacks["flow"]], [False, True, True])
        view = diorama.View.calibrated(stacks["intrinsics"][2], views[2].world_from_camera,
                                       (48, 32))
        picture = diorama.render(SCENE, view=view, data=True, **SMALL)
        np.testing.assert_array_equal(stacks["color"][2], picture.color)
        np.testing.assert_array_equal(stacks["ids"][2], picture.ids)

    def test_a_native_renderer_survives_a_fork_even_in_the_middle_of_a_picture(self):
        renderer = diorama.Renderer("native")
        traced = {"quality": "traced", "options": {"trace.samples": 2, "trace.denoise": False}}

        def draw():
            return [renderer.render(SCENE, **SMALL, **more).color.tobytes()
                    for more in [{}, traced]]
        expected = draw()
        busy = threading.Thread(target=lambda: [draw() for _ in range(5)])
        busy.start()
        for _ in range(4):
            self.assertEqual(in_a_fork(draw), expected)
        busy.join()

    def test_a_vulkan_renderer_says_that_it_does_not(self):
        renderer = diorama.Renderer("llvmpipe")
        self.assertRegex(in_a_fork(lambda: renderer.render(SCENE)), "unsupported: .* forked")


unittest.main()
