"""What the page shows, as plain values. The front end draws them, and works nothing out.

`whole` puts the parts together and sends only those that changed. `board` has the places and the
routes, `paper` the methods' panel, `columns` the dropped files' form, and `downloads` the outputs.
"""
