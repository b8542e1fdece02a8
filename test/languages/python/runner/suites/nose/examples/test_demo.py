def test_never_run():
    raise RuntimeError('nose does not come by this folder')
